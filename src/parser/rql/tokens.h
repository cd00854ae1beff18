#pragma once

#include <string_view>

#include "parser/reading.h"
#include "parser/rql/syntax.h"

namespace rqlstore::rql {

using Token = parser::Token<Node>;

struct Reading : parser::Reading<Node> {
  using parser::Reading<Node>::Reading;

  void emit_word(std::string_view word);
  void emit_prefixed_name(std::string_view spelling);
  void emit_sql_function(std::string_view name);
  void emit_string(std::string_view spelling);
  void emit_literal(std::string_view lexical, std::string_view xsd_type);
  void emit_uri();

  int open_parentheses = 0;  // within a bare URI
};

// Fills `tokens`. The last is the end of the query.
void scan(Reading& reading);

// `expected` holds the names that grammar.y gives the symbols.
[[noreturn]] void throw_syntax_error(const Token& found, parser::Symbols expected);

}  // namespace rqlstore::rql
