#pragma once

#include <string_view>

#include "parser/rql/syntax.h"

namespace rqlstore::rql {

// The root of the result is a kStatement. Throws Error, with its offset in the query.
Tree parse(std::string_view query);
Tree parse_update(std::string_view statement);

}  // namespace rqlstore::rql
