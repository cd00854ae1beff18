#pragma once

#include <string_view>

#include "parser/sparql/syntax.h"

namespace rqlstore::sparql {

// The root of the result is a kRequest. These throw Error, with its offset in the text.
Tree parse_query(std::string_view query);
Tree parse_update(std::string_view update);

}  // namespace rqlstore::sparql
