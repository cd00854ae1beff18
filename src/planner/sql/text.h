#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "types/term.h"

// SQL text. Until lay_out(), line breaks and indentation are marks that start with a NUL, which no name or
// string can hold, so that indenting never changes what is quoted.
namespace rqlstore::planner::sql {

// Valid whatever standard_conforming_strings is.
std::string quote_string(std::string_view text);
std::string quote_identifier(std::string_view name);
// The name reduced to a few lower-case letters and digits, then "_" and the number: never a keyword.
std::string numbered_name(std::string_view name, size_t number);

std::string join(const std::vector<std::string>& items, std::string_view separator);
std::string id_array(const std::vector<Id>& ids);

std::string new_line();
// The items after a keyword: on its line if they are short, else one a line.
std::string list(const std::vector<std::string>& items, std::string_view suffix,
                 std::string_view prefix = {});
// A query in parentheses.
std::string nested(std::string_view query);
// Queries joined by a set operator.
std::string combine(std::span<const std::string> operands, std::string_view keyword);
std::string lay_out(std::string_view sql);

}  // namespace rqlstore::planner::sql
