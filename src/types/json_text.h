#pragma once

#include <string>
#include <string_view>

namespace rqlstore {

// Appends a JSON string, with only the escapes that RFC 8785 asks for.
void append_json_string(std::string& out, std::string_view text);

}  // namespace rqlstore
