#include "parser/sql_constant.h"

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

}  // namespace rqlstore
