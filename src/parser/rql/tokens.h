#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "parser/rql/syntax.h"

namespace rqlstore::rql {

struct Token {
  int symbol = 0;  // as numbered in grammar.y
  Node* node = nullptr;
  std::string_view spelling;
  bool is_keyword = false;
};

// What the scanner and the parser share while they read one query.
struct Reading {
  Reading(std::string_view query, Tree& tree) : query(query), tree(tree) {}

  // Ends the token that began at `start`.
  Node* emit(int symbol, Kind kind, std::string_view text);
  void emit_word(std::string_view word);
  void emit_prefixed_name(std::string_view spelling);
  void emit_sql_function(std::string_view name);
  void emit_string(std::string_view spelling);
  void emit_literal(std::string_view lexical, std::string_view xsd_type);
  void emit_uri();
  [[noreturn]] void fail(std::string message) const;

  std::string_view query;
  Tree& tree;
  std::vector<Token> tokens;
  int start = 0;
  int end = 0;
  int open_parentheses = 0;  // within a bare URI
  const Token* current = nullptr;
};

// Fills `tokens`. The last is the end of the query.
void scan(Reading& reading);

// `expected` holds the names that grammar.y gives the symbols.
[[noreturn]] void throw_syntax_error(const Token& found, const std::vector<std::string_view>& expected);

}  // namespace rqlstore::rql
