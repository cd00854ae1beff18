#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "parser/tree.h"
#include "types/escapes.h"
#include "types/iri.h"
#include "types/name_characters.h"
#include "types/utf8.h"

namespace rqlstore::parser {

// What a backslash may start in a string.
enum class Escapes : uint8_t {
  kOnlyKnown,
  kAny,             // a backslash that starts no escape stays
  kOfAnyCharacter,  // one that starts no other escape stands for the character after it
  kForPatterns,     // as kAny, and those of \b and \f stay too, so that a regular expression can be written
                    // plainly
};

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
    const auto escape = escapes::code_point_at(text);
    if (!escape) return 0;
    if (!escapes::is_character(escape->code))
      fail(std::string(text.substr(0, escape->length)) + " is not a character");
    utf8::append(out, escape->code);
    return escape->length;
  }

  std::string unescaped(std::string_view text, Escapes allowed) const {
    std::string out;
    for (size_t at = text.find('\\'); at != std::string_view::npos && at + 1 < text.size();
         at = text.find('\\')) {
      out += text.substr(0, at);
      text.remove_prefix(at);
      size_t length = append_code_point(out, text);
      const bool is_kept = allowed == Escapes::kForPatterns && (text[1] == 'b' || text[1] == 'f');
      if (const auto meaning = escapes::meaning_of(text[1]); meaning && !is_kept) {
        out += *meaning;
        length = 2;
      } else if (length == 0) {
        if (allowed == Escapes::kOnlyKnown) {
          const size_t bytes = 1 + name_characters::character_bytes(text.substr(1));
          fail("invalid escape \"" + utf8::excerpt(text.substr(0, bytes)) + "\"");
        }
        if (allowed != Escapes::kOfAnyCharacter) out += '\\';
        length = 1;
      }
      text.remove_prefix(length);
    }
    return out.append(text);
  }

  // For an IRI, or a name that will be part of one.
  std::string unescaped_name(std::string_view spelling) const {
    std::string name = unescaped(spelling, Escapes::kOnlyKnown);
    if (name != spelling && iri::find_forbidden(name) != std::string::npos)
      fail("an escape gives a character that no IRI can hold");
    return name;
  }

  std::string_view query;
  Tree<Node>& tree;
  std::vector<Token<Node>> tokens;
  int start = 0;
  int end = 0;
  const Token<Node>* current = nullptr;
};

}  // namespace rqlstore::parser
