#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "types/error.h"

// The errors that the parsers of all the languages raise.
namespace rqlstore::parser {

// Throws unless the query is UTF-8 text within the limit on length.
void check_query_text(std::string_view query);

[[noreturn]] void throw_too_deep(int offset);

// Symbols by the names that their grammar gives them. A name that starts with an article is a description.
using Symbols = std::vector<std::string_view>;

// Where `sign` may come next, so may all the `members`, and `summary` says it in fewer words.
struct Family {
  std::string_view sign;
  std::string_view summary;
  Symbols members;
};

bool contains(const Symbols& symbols, std::string_view symbol);

// `found` is empty at the end of the query.
Error syntax_error(std::string_view found, Symbols expected, const std::vector<Family>& families);

}  // namespace rqlstore::parser
