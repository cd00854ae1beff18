#pragma once

#include <string_view>

#include "parser/sparql/syntax.h"

namespace rqlstore::rdql {

// Gives the tree of the SPARQL SELECT that means the same. Throws Error, with its offset in the query.
sparql::Tree parse(std::string_view query);

}  // namespace rqlstore::rdql
