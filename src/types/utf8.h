#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace rqlstore::utf8 {

void append(std::string& out, char32_t code_point);

// The length of the longest prefix that is well-formed UTF-8.
size_t valid_length(std::string_view text);
inline bool is_valid(std::string_view text) { return valid_length(text) == text.size(); }

size_t count_characters(std::string_view text);

// The text cut to at most `bytes`, at a character boundary.
std::string_view truncate(std::string_view text, size_t bytes);

// The text made fit for a message: short, well-formed and without U+0000.
std::string excerpt(std::string_view text, size_t bytes = 200);

}  // namespace rqlstore::utf8
