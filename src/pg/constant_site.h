#pragma once

#include <optional>
#include <string>
#include <string_view>

// PostgreSQL's parser calls a type's input function to read a string constant. This finds that constant.
struct ParseState;

namespace rqlstore::pg {

struct ConstantSite {
  std::string_view statement;  // as far as the constant's start
  const char* constant;        // the rest of the statement
  ParseState* parser;          // may be null
};

// Absent unless the parser is the caller.
std::optional<ConstantSite> constant_being_read();

// Whether the SQL starts with a string constant of this value, and then a closing parenthesis.
bool is_last_argument(const char* sql, const char* value);

// A call as a statement's text has it.
struct WrittenCall {
  std::string function;
  std::string_view arguments;  // with their parentheses
};

// The innermost call around the token at this position. The SQL must have been parsed before.
std::optional<WrittenCall> call_around(const char* sql, int position);

}  // namespace rqlstore::pg
