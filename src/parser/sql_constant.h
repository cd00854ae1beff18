#pragma once

#include <optional>
#include <string_view>

namespace rqlstore {

// Where byte `offset` of `value` is written, given SQL that starts with a string constant. Absent unless the
// constant plainly spells the value up to there.
std::optional<size_t> offset_in_sql_constant(std::string_view sql, std::string_view value, size_t offset);

// The position of the first character at or after `start` that is no white space and in no comment.
size_t skip_sql_blanks(std::string_view sql, size_t start);
// Whether this keyword or name, given in lower case, stands at the position.
bool has_sql_word(std::string_view sql, size_t position, std::string_view word);
// Whether only opening parentheses, one at least, stand between the function's name and the position.
bool follows_sql_call(std::string_view sql, size_t position, std::string_view function);

}  // namespace rqlstore
