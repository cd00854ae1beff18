#include "planner/sql/block.h"

#include <fmt/core.h>

#include <algorithm>

#include "planner/sql/text.h"

namespace rqlstore::planner::sql {
namespace {

// Commas leave PostgreSQL free to order the joins, but a left join has to have all before it on its left.
std::string from_clause(const std::vector<Block::Source>& sources) {
  const bool has_left_join = std::any_of(sources.begin(), sources.end(),
                                         [](const Block::Source& source) { return source.left_join; });
  std::vector<std::string> items;
  if (sources.front().left_join) items.emplace_back("(SELECT) AS one");
  for (const Block::Source& source : sources) {
    const char* joint = source.left_join                  ? "LEFT JOIN "
                        : has_left_join && !items.empty() ? "CROSS JOIN "
                                                          : "";
    items.push_back(fmt::format("{}{}{} AS {}{}", joint, source.lateral && !items.empty() ? "LATERAL " : "",
                                source.sql, source.alias, source.left_join ? " ON TRUE" : ""));
  }
  return list(items, has_left_join ? "" : ",");
}

}  // namespace

void Block::require(std::string condition) {
  if (condition != "TRUE") where.push_back(std::move(condition));
}

bool Block::has_bag() const {
  return std::any_of(from.begin(), from.end(), [](const Source& source) { return source.is_bag; });
}

std::string Block::render(const std::vector<std::string>& columns, bool distinct) const {
  std::string sql = distinct ? "SELECT DISTINCT" : "SELECT";
  if (distinct && !distinct_on.empty()) sql += fmt::format(" ON ({})", distinct_on);
  if (!columns.empty() || distinct) sql += " " + (columns.empty() ? "1" : list(columns, ","));
  if (!from.empty()) sql += new_line() + "FROM " + from_clause(from);
  if (!where.empty()) sql += new_line() + "WHERE " + list(where, "", "AND ");
  if (!group_by.empty()) sql += new_line() + "GROUP BY " + list(group_by, ",");
  if (!order_by.empty()) sql += new_line() + "ORDER BY " + list(order_by, ",");
  if (!slice.empty()) sql += new_line() + slice;
  return sql;
}

Value Exports::add(const Value& value, std::string_view name) {
  Value outside{.form = value.form, .kinds = value.kinds, .simple = true, .nullable = value.nullable};
  if (value.has_id()) outside.id = add_column(value.id, name);
  if (value.form != Form::kId) outside.sql = add_column(value.sql, name);
  return outside;
}

std::string Exports::add_column(const std::string& sql, std::string_view name) {
  names_.push_back(numbered_name(name, names_.size() + 1));
  expressions_.push_back(sql);
  columns_.push_back(fmt::format("{} AS {}", sql, names_.back()));
  return fmt::format("{}.{}", alias_, names_.back());
}

}  // namespace rqlstore::planner::sql
