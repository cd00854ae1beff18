#include "planner/sql/text.h"

#include <fmt/core.h>

#include <algorithm>

#include "types/ascii.h"

namespace rqlstore::planner::sql {
namespace {

constexpr std::string_view kBreak("\0n", 2);
constexpr std::string_view kIndent("\0>", 2);
constexpr std::string_view kOutdent("\0<", 2);
constexpr size_t kShortLine = 88;
constexpr size_t kDeepestIndent = 40;

bool is_control(char c) { return static_cast<unsigned char>(c) < ' '; }

std::string resolve_marks(std::string_view sql, bool break_lines) {
  std::string out;
  size_t depth = 0;
  for (size_t mark = sql.find('\0'); mark != std::string_view::npos; mark = sql.find('\0')) {
    out += sql.substr(0, mark);
    const std::string_view what = sql.substr(mark, 2);
    if (what == kIndent) ++depth;
    if (what == kOutdent) --depth;
    if (what == kBreak)
      out += break_lines ? "\n" + std::string(2 * std::min(depth, kDeepestIndent), ' ') : " ";
    sql.remove_prefix(mark + 2);
  }
  return out.append(sql);
}

}  // namespace

std::string quote_string(std::string_view text) {
  const bool escapes =
      std::any_of(text.begin(), text.end(), [](char c) { return c == '\\' || is_control(c); });
  std::string quoted = escapes ? "E'" : "'";
  for (char c : text) {
    if (c == '\0') {
      quoted += "\\uFFFD";
    } else if (is_control(c)) {
      quoted += fmt::format("\\x{:02x}", int{c});
    } else {
      quoted.append(c == '\'' || c == '\\' ? 2 : 1, c);
    }
  }
  return quoted + '\'';
}

std::string quote_identifier(std::string_view name) {
  std::string quoted = "\"";
  for (char c : name) quoted.append(c == '"' ? 2 : 1, c);
  return quoted + '"';
}

std::string numbered_name(std::string_view name, size_t number) {
  std::string plain = ascii::lower(name.substr(0, 24));
  std::erase_if(plain, [](char c) { return (c < 'a' || c > 'z') && (c < '0' || c > '9') && c != '_'; });
  if (plain.empty() || plain[0] <= '9') plain.insert(0, "t");
  return fmt::format("{}_{}", plain, number);
}

std::string join(const std::vector<std::string>& items, std::string_view separator) {
  std::string joined;
  for (const std::string& item : items) joined.append(&item == items.data() ? "" : separator).append(item);
  return joined;
}

std::string id_array(const std::vector<Id>& ids) {
  std::string members;
  for (Id id : ids) members.append(members.empty() ? "" : ",").append(std::to_string(id));
  return fmt::format("'{{{}}}'::bigint[]", members);
}

std::string new_line() { return std::string(kBreak); }

std::string list(const std::vector<std::string>& items, std::string_view suffix, std::string_view prefix) {
  size_t length = 0;
  for (const std::string& item : items) length += item.size() + suffix.size() + prefix.size() + 1;
  if (items.size() == 1 || length <= kShortLine) return join(items, fmt::format("{} {}", suffix, prefix));
  return fmt::format("{}{}{}", kIndent, join(items, fmt::format("{}{}{}", suffix, kBreak, prefix)), kOutdent);
}

std::string nested(std::string_view query) {
  if (query.size() <= kShortLine) return fmt::format("({})", resolve_marks(query, false));
  return fmt::format("({}{}{}{}{})", kIndent, kBreak, query, kOutdent, kBreak);
}

// PostgreSQL recurses once for each level of a set operation, so long chains are split in halves.
std::string combine(std::span<const std::string> operands, std::string_view keyword) {
  constexpr size_t kLongestChain = 16;
  const std::string joint = fmt::format("{0}{1}{0}", new_line(), keyword);
  if (operands.size() <= kLongestChain) return join({operands.begin(), operands.end()}, joint);
  const size_t half = operands.size() / 2;
  return nested(combine(operands.first(half), keyword)) + joint +
         nested(combine(operands.subspan(half), keyword));
}

std::string lay_out(std::string_view sql) { return resolve_marks(sql, true); }

}  // namespace rqlstore::planner::sql
