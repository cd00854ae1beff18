// select ... from ... and its clauses.
#include <fmt/core.h>

#include <charconv>
#include <utility>

#include "planner/rql/translator.h"
#include "types/ascii.h"
#include "types/utf8.h"

namespace rqlstore::planner::from_rql {
namespace {

std::optional<int64_t> whole_number(const Node& node) {
  int64_t number = 0;
  const char* last = node.text.data() + node.text.size();
  const auto [end, error] = std::from_chars(node.text.data(), last, number);
  return node.kind == Kind::kLiteral && error == std::errc() && end == last ? std::optional(number)
                                                                            : std::nullopt;
}

}  // namespace

Collection Translator::select(const Node& node) {
  Scope* const outer = scope_;
  Scope matches(*this, outer);
  Collection rows;
  bind_lists(node, rows.select.pattern);
  from_clause(node[rql::kFrom], rows.select);
  if (const Node* where = node.children[rql::kWhere])
    rows.select.pattern.push_back(filter(condition(*where)));
  const std::vector<Item> items = items_of(node);
  if (!is_grouped(node, items)) return projected(node, items, std::move(rows));

  std::vector<std::pair<const Node*, Value>> keys;
  if (const Node* list = node.children[rql::kGroupBy]) {
    require_width(list->children.size(), *list);
    for (const Node* key : list->children) {
      const std::optional<size_t> item = find_variable(*key) ? std::nullopt : item_meant(*key, items);
      const Node* meant = item ? items[*item].node : key;
      keys.emplace_back(meant, value(*meant));
    }
  }
  Regrouping groups{&matches, false, std::move(rows)};
  Scope above(*this, outer);
  regroup(groups, keys);
  return projected(node, items, {});
}

std::vector<Translator::Item> Translator::items_of(const Node& select) {
  const Node& list = select[rql::kProjection];
  const std::vector<const Node*> nodes =
      list[0].kind == Kind::kStar ? variables_of(select[rql::kFrom]) : list.children;
  if (nodes.empty())
    throw Error(sqlstate::kSyntaxError, "select * needs a path with a variable").at(list.offset);
  require_width(nodes.size(), list);
  std::vector<Item> items;
  for (const Node* node : nodes) {
    if (node->kind != Kind::kAlias) {
      items.push_back({node, column_name(*node), nullptr});
      continue;
    }
    const Node& alias = (*node)[1];
    items.push_back({node->children[0], alias.quoted ? alias.text : ascii::lower(alias.text), &alias});
  }
  return items;
}

// The clauses that follow the grouping, if there is one. The rows of the groups are only known at the end,
// when every aggregate has been seen.
Collection Translator::projected(const Node& node, const std::vector<Item>& items, Collection rows) {
  Scope& scope = *scope_;
  std::vector<Value> columns;
  columns.reserve(items.size());
  for (const Item& item : items) columns.push_back(value(*item.node));
  const Node* having = node.children[rql::kHaving];
  const Node* order = node.children[rql::kOrderBy];
  for (size_t i = 0; i < items.size() && (having || order); ++i) {
    if (!items[i].alias || find_variable(*items[i].alias)) continue;
    columns[i] = simplified(columns[i], rows.select.pattern);
    scope.variables[items[i].alias->text] = columns[i];
  }
  if (having) rows.select.pattern.push_back(filter(condition(*having)));
  if (order && !node.distinct) sort(*order, items, columns, rows.select);
  if (scope.regrouping) rows.select.pattern.insert(rows.select.pattern.begin(), finish(*scope.regrouping));

  if (node.distinct) {
    std::vector<std::pair<const Node*, Value>> keys;
    for (size_t i = 0; i < items.size(); ++i) keys.emplace_back(items[i].node, columns[i]);
    Regrouping distinct{&scope, true, std::exchange(rows, {})};
    Scope above(*this, scope.outer);
    regroup(distinct, keys);
    for (size_t i = 0; i < items.size(); ++i) {
      columns[i] = distinct.keys[i].second;
      if (items[i].alias) above.variables.try_emplace(items[i].alias->text, columns[i]);
    }
    rows.select.pattern.push_back(finish(distinct));
    if (order) sort(*order, items, columns, rows.select);
  }

  rows.select.limit = row_count(node.children[rql::kLimit]);
  rows.select.offset = row_count(node.children[rql::kOffset]);
  if (columns.size() == 1 && !columns[0].members.empty()) {
    rows.columns = std::move(columns[0].members);
    rows.names.assign(rows.columns.size(), items[0].name);
    return rows;
  }
  rows.columns = std::move(columns);
  for (const Item& item : items) rows.names.push_back(item.name);
  return rows;
}

void Translator::sort(const Node& keys, const std::vector<Item>& items, std::vector<Value>& columns,
                      Select& select) {
  require_width(keys.children.size(), keys);
  select.order.clear();
  for (const Node* key : keys.children) {
    const std::optional<size_t> item = item_meant((*key)[0], items);
    if (item) columns[*item] = simplified(columns[*item], select.pattern);
    const Value sorted = item ? columns[*item] : value((*key)[0]);
    for (const Value& part : sorted.is_tuple() ? sorted.members : std::vector{sorted}) {
      select.order.push_back({part.is_tuple() ? cell(part) : as_compared(part), key->text == "desc"});
    }
  }
}

// The column that a key of `group by` or `order by` refers to: by position, by alias, or by being the same.
std::optional<size_t> Translator::item_meant(const Node& node, const std::vector<Item>& items) {
  if (const auto position = whole_number(node)) {
    if (*position >= 1 && static_cast<size_t>(*position) <= items.size()) return *position - 1;
    throw Error(sqlstate::kUndefinedVariable, fmt::format("the select has no column {}", *position))
        .at(node.offset);
  }
  for (size_t i = 0; i < items.size(); ++i) {
    if (items[i].alias && rql::same_syntax(*items[i].alias, node)) return i;
  }
  for (size_t i = 0; i < items.size(); ++i) {
    if (rql::same_syntax(*items[i].node, node)) return i;
  }
  return std::nullopt;
}

ExprPtr Translator::row_count(const Node* amount) {
  if (!amount) return nullptr;
  if (amount->kind == Kind::kParameter) return number({parameter(*amount)}, *amount, "a limit or offset");
  if (const auto count = whole_number(*amount)) return make_integer(*count);
  throw mismatch(*amount, fmt::format("a limit or offset must be a whole number below 2^63, not {}",
                                      utf8::excerpt(amount->text)));
}

}  // namespace rqlstore::planner::from_rql
