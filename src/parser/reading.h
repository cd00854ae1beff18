#pragma once

#include <charconv>
#include <string>
#include <string_view>
#include <vector>

#include "parser/tree.h"
#include "types/utf8.h"

namespace rqlstore::parser {

template <typename Node>
struct Token {
  int symbol = 0;  // as the grammar numbers it
  Node* node = nullptr;
  std::string_view spelling;
  bool is_keyword = false;
};

// What a scanner and a parser share while they read one query.
template <typename Node>
struct Reading {
  Reading(std::string_view query, Tree<Node>& tree) : query(query), tree(tree) {}

  // Ends the token that began at `start`.
  Node* emit(int symbol, decltype(Node::kind) kind, std::string_view text) {
    Node* node = tree.add(kind, start, {}, text);
    tokens.push_back({symbol, node, query.substr(start, end - start)});
    return node;
  }

  [[noreturn]] void fail(std::string message) const {
    throw Error(sqlstate::kSyntaxError, std::move(message)).at(start);
  }

  // Appends the character of the \u or \U escape that starts `text`, and returns its length; 0 if it is none.
  size_t append_code_point(std::string& out, std::string_view text) const {
    const size_t length = text.starts_with("\\u") ? 6 : text.starts_with("\\U") ? 10 : 0;
    uint32_t code_point = 0;
    if (length == 0 || text.size() < length ||
        std::from_chars(&text[2], text.data() + length, code_point, 16).ptr != text.data() + length) {
      return 0;
    }
    if (code_point > 0x10FFFF || (code_point >= 0xD800 && code_point <= 0xDFFF)) {
      fail(std::string(text.substr(0, length)) + " is not a character");
    }
    utf8::append(out, code_point);
    return length;
  }

  std::string_view query;
  Tree<Node>& tree;
  std::vector<Token<Node>> tokens;
  int start = 0;
  int end = 0;
  const Token<Node>* current = nullptr;
};

}  // namespace rqlstore::parser
