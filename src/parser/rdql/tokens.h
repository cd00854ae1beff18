#pragma once

#include "parser/sparql/tokens.h"

namespace rqlstore::rdql {

using sparql::Kind;
using sparql::Node;
using sparql::Reading;

// Fills `tokens`. The last is the end of the query.
void scan(Reading& reading);
void parse_tokens(Reading& reading);

[[noreturn]] void throw_syntax_error(const Reading& reading, parser::Symbols expected);

}  // namespace rqlstore::rdql
