#include "parser/sql_constant.h"

#include <algorithm>
#include <cctype>

#include "types/ascii.h"

namespace rqlstore {
namespace {

char unescaped(char letter) {
  return letter == 'n' ? '\n' : letter == 't' ? '\t' : letter == 'r' ? '\r' : letter;
}

}  // namespace

std::optional<size_t> offset_in_sql_constant(std::string_view sql, std::string_view value, size_t offset) {
  if (sql.starts_with('$')) {
    const size_t start = sql.find('$', 1) + 1;
    return start > 0 && sql.substr(start).starts_with(value) ? std::optional(start + offset) : std::nullopt;
  }
  const bool has_escapes = sql.starts_with("E'") || sql.starts_with("e'");
  if (!has_escapes && !sql.starts_with('\'')) return std::nullopt;
  size_t at = has_escapes ? 2 : 1;
  for (const char wanted : value.substr(0, offset)) {
    if (at + 1 >= sql.size()) return std::nullopt;
    char written = sql[at++];
    if (written == '\'' && sql[at++] != '\'') return std::nullopt;
    if (written == '\\' && has_escapes) written = unescaped(sql[at++]);
    if (written != wanted) return std::nullopt;
  }
  return at;
}

size_t skip_sql_blanks(std::string_view sql, size_t start) {
  size_t at = start;
  for (int depth = 0; at < sql.size();) {
    const std::string_view rest = sql.substr(at);
    if (rest.starts_with("/*") || (depth > 0 && rest.starts_with("*/"))) {
      depth += rest[0] == '/' ? 1 : -1;
      at += 2;
    } else if (depth == 0 && rest.starts_with("--")) {
      at = std::min(sql.find_first_of("\r\n", at), sql.size());
    } else if (depth > 0 || std::string_view(" \t\r\n\f\v").find(rest[0]) != std::string_view::npos) {
      ++at;
    } else {
      break;
    }
  }
  return at;
}

bool has_sql_word(std::string_view sql, size_t position, std::string_view word) {
  const auto is_in_word = [sql](size_t at) {
    return at < sql.size() && (std::isalnum(static_cast<unsigned char>(sql[at])) != 0 || sql[at] == '_' ||
                               sql[at] == '$' || (sql[at] & 0x80) != 0);
  };
  return position < sql.size() && (sql[position] | ' ') == word[0] &&
         ascii::lower(sql.substr(position, word.size())) == word && !is_in_word(position + word.size()) &&
         (position == 0 || !is_in_word(position - 1));
}

bool follows_sql_call(std::string_view sql, size_t position, std::string_view function) {
  // Every constant of a long statement asks, so the search has to end.
  constexpr size_t kLongestGap = 1000;
  for (size_t start = position; start-- > position - std::min(position, kLongestGap);) {
    if (!has_sql_word(sql, start, function)) continue;
    size_t at = start + function.size();
    at = skip_sql_blanks(sql, sql.substr(at).starts_with('"') ? at + 1 : at);
    const size_t first = at;
    while (at < position && sql[at] == '(') at = skip_sql_blanks(sql, at + 1);
    return at == position && first < position;
  }
  return false;
}

}  // namespace rqlstore
