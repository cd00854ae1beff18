#pragma once

#include <optional>
#include <string_view>

// PostgreSQL's parser calls a type's input function to read a string constant. This finds that constant.
namespace rqlstore::pg {

struct ConstantSite {
  std::string_view statement;  // as far as the constant's start
  const char* constant;        // the rest of the statement
};

// Absent unless the parser is the caller.
std::optional<ConstantSite> constant_being_read();

// Whether the SQL starts with a string constant of this value, and then a closing parenthesis.
bool is_last_argument(const char* sql, const char* value);

}  // namespace rqlstore::pg
