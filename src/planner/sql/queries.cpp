// Selects, groups, set operations and lists of values.
#include <fmt/core.h>

#include <algorithm>
#include <span>

#include "planner/sql/generator.h"
#include "planner/sql/text.h"

namespace rqlstore::planner::sql {
namespace {

std::string set_operation(SetOperation::Kind kind, std::span<const std::string> operands) {
  switch (kind) {
    case SetOperation::Kind::kUnionAll:
      return combine(operands, "UNION ALL");
    case SetOperation::Kind::kUnion:
      return combine(operands, "UNION");
    case SetOperation::Kind::kIntersect:
      return combine(operands, "INTERSECT");
    default:
      const std::string others = combine(operands.subspan(1), "UNION ALL");
      return fmt::format("{1}{0}EXCEPT{0}{2}", new_line(), operands[0],
                         operands.size() > 2 ? nested(others) : others);
  }
}

bool counts_duplicates(const Aggregate& aggregate) {
  return !aggregate.distinct && aggregate.function != Aggregate::Function::kMinimum &&
         aggregate.function != Aggregate::Function::kMaximum;
}

}  // namespace

Generator::Rows Generator::rows_of(const Query& query, Use use) {
  if (const auto* select = std::get_if<Select>(&query.what)) return rows_of(*select, use);
  Table table = table_of(query, use);
  Rows rows{{}, std::move(table.values)};
  rows.block.add(nested(table.sql), table.alias);
  return rows;
}

Generator::Rows Generator::rows_of(const Select& select, Use use) {
  Rows rows{block_of(select.pattern), {}};
  Block& block = rows.block;
  const bool is_sliced = select.limit || select.offset;
  if (use != Use::kSet || is_sliced) remove_repeats(block, use);
  for (const ExprPtr& output : select.outputs) rows.values.push_back(evaluate(output));
  if (select.is_numbered) {
    const std::vector<std::string> keys = sort_keys(select);
    const std::string order = keys.empty() ? "" : "ORDER BY " + list(keys, ",");
    rows.values.push_back({Form::kNumeric,
                           fmt::format("(pg_catalog.row_number() OVER ({}))::numeric", order),
                           {},
                           xsd::kTypedInteger});
  } else if (use != Use::kSet || is_sliced) {
    block.order_by = sort_keys(select);
  }
  if (select.limit) block.slice = "LIMIT " + row_count(select.limit, true);
  if (select.offset) block.slice += (select.limit ? " OFFSET " : "OFFSET ") + row_count(select.offset, false);
  release(block);
  return rows;
}

std::vector<std::string> Generator::sort_keys(const Select& select) {
  std::vector<std::string> keys;
  for (const SortKey& key : select.order) {
    const Value value = evaluate(key.value);
    if (value.constant) continue;
    const bool is_term = value.has_id() || value.form == Form::kTerm;
    std::string sql = key.by_sparql && is_term ? dialect_.call("sparql_order_key", dialect_.term(value))
                                               : dialect_.sort_key(value);
    if (key.descending) sql += " DESC";
    if (key.by_sparql && value.nullable) sql += key.descending ? " NULLS LAST" : " NULLS FIRST";
    keys.push_back(std::move(sql));
  }
  return keys;
}

std::string Generator::row_count(const ExprPtr& amount, bool is_limit) {
  // A limit is part of the shape, since plans depend on it.
  std::string number = dialect_.numeric(amount->op == Op::kConstant && is_limit ? dialect_.constant(amount)
                                                                                : evaluate(amount));
  if (amount->op == Op::kConstant) return number;
  return fmt::format("LEAST(GREATEST({}, 0), {})", number, INT64_MAX);
}

// The DISTINCT goes above all the joins, where it keeps none of them from using an index.
void Generator::remove_repeats(Block& block, Use use) {
  if (!block.may_repeat) return;
  Exports exports(new_alias("matches"));
  for (Block::Source& source : block.from) {
    if (!source.is_bag) continue;
    // A second run may give the same rows in another order, and must give them the same numbers.
    source.sql =
        nested(fmt::format("SELECT *, pg_catalog.row_number() OVER ({}) AS copy{}FROM {} AS bag",
                           source.is_correlated ? "PARTITION BY bag.*" : "", new_line(), source.sql));
    exports.add_column(source.alias + ".copy", "copy");
  }
  std::vector<Binding*> auxiliaries;
  for (Variable variable : block.bound) {
    Binding& binding = bindings_.at(variable);
    if (binding.value.constant) continue;
    if (binding.variable->is_auxiliary) {
      auxiliaries.push_back(&binding);
      continue;
    }
    const bool keeps_uri = use == Use::kShown && block.from.size() == 1 && binding.value.form == Form::kId;
    const std::string uri = keeps_uri ? binding.value.sql : "";
    binding.value = exports.add(binding.value, binding.variable->text);
    if (uri.empty()) continue;
    // Merging the tables in the order of their ids is twice as fast as hashing the URIs, and needs no memory.
    if (block.bound.size() == 1 && !block.has_bag()) block.distinct_on = exports.expressions().back();
    binding.value.sql = exports.add_column(uri, "uri");
  }
  if (!auxiliaries.empty()) {
    if (exports.columns().empty()) exports.add_column("1", "one");
    for (size_t i = 1; i <= exports.columns().size(); ++i) block.group_by.push_back(std::to_string(i));
    for (Binding* binding : auxiliaries) {
      const std::string least = fmt::format("pg_catalog.min({})", dialect_.id(binding->value));
      binding->value = exports.add(Value::of_id(least), "property");
    }
  }
  Block outer;
  outer.add(nested(block.render(exports.columns(), auxiliaries.empty())), exports.alias());
  outer.bound = std::move(block.bound);
  block = std::move(outer);
}

Generator::Table Generator::table_of(const Query& query, Use use) {
  if (const auto* group = std::get_if<Group>(&query.what)) return table_of(*group, query);
  if (const auto* operation = std::get_if<SetOperation>(&query.what)) return table_of(*operation, query);
  if (const auto* values = std::get_if<Values>(&query.what)) return table_of(*values, query);
  Rows rows = rows_of(std::get<Select>(query.what), use);
  Exports exports(new_alias("rows"));
  for (size_t i = 0; i < rows.values.size(); ++i)
    rows.values[i] = exports.add(rows.values[i], query.fields[i].name);
  return {rows.block.render(exports.columns()), exports.alias(), std::move(rows.values)};
}

// The input is a subquery, since PostgreSQL would give an aggregate of only outer columns to the outer query.
Generator::Table Generator::table_of(const Group& group, const Query& query) {
  const bool needs_bag = std::any_of(group.aggregates.begin(), group.aggregates.end(), counts_duplicates);
  const Table input = table_of(*group.input, needs_bag ? Use::kBag : Use::kSet);
  Block block;
  block.add(nested(input.sql), input.alias);
  Exports exports(new_alias(group.aggregates.empty() ? "distinct" : "groups"));
  std::vector<Value> values;
  for (size_t i = 0; i < group.keys; ++i)
    values.push_back(exports.add(input.values[i], query.fields[i].name));
  block.group_by = exports.expressions();
  if (exports.columns().empty() && group.aggregates.empty()) block.group_by = {"()"};
  for (const Aggregate& each : group.aggregates) {
    values.push_back(exports.add(aggregate(each, input.values), query.fields[values.size()].name));
  }
  return {block.render(exports.columns()), exports.alias(), std::move(values)};
}

// Brings each column to one form in all the rows, and sets the table's values.
std::vector<Exports> Generator::align(std::vector<std::vector<Value>>& rows, const Query& query,
                                      Table& table) {
  std::vector<Value> common = rows.front();
  for (const std::vector<Value>& row : rows) {
    for (size_t i = 0; i < row.size(); ++i) {
      common[i].form = common_form(common[i], row[i]);
      common[i].kinds |= row[i].kinds;
      common[i].nullable |= row[i].nullable;
    }
  }
  std::vector<Exports> lists;
  for (const std::vector<Value>& row : rows) {
    Exports& exports = lists.emplace_back(table.alias);
    table.values.clear();
    for (size_t i = 0; i < row.size(); ++i) {
      Value value = exports.add(dialect_.in_form(common[i].form, row[i]), query.fields[i].name);
      value.kinds = common[i].kinds;
      value.nullable = common[i].nullable;
      table.values.push_back(std::move(value));
    }
  }
  return lists;
}

Generator::Table Generator::table_of(const SetOperation& operation, const Query& query) {
  std::vector<Block> blocks;
  std::vector<std::vector<Value>> values;
  for (const QueryPtr& operand : operation.operands) {
    Rows rows = rows_of(*operand, operation.kind == SetOperation::Kind::kUnionAll ? Use::kBag : Use::kSet);
    blocks.push_back(std::move(rows.block));
    values.push_back(std::move(rows.values));
  }
  Table table{{}, new_alias("set"), {}};
  std::vector<std::string> selects;
  for (const Exports& exports : align(values, query, table)) {
    const Block& block = blocks[selects.size()];
    const std::string sql = block.render(exports.columns());
    selects.push_back(block.slice.empty() && block.order_by.empty() ? sql : nested(sql));
  }
  table.sql = set_operation(operation.kind, selects);
  return table;
}

Generator::Table Generator::table_of(const Values& values, const Query& query) {
  std::vector<std::vector<Value>> rows;
  for (const std::vector<ExprPtr>& row : values.rows) {
    rows.emplace_back();
    for (const ExprPtr& expr : row) rows.back().push_back(evaluate(expr));
  }
  Table table{{}, new_alias("values"), {}};
  const std::vector<Exports> lists = align(rows, query, table);
  std::vector<std::string> tuples;
  tuples.reserve(lists.size());
  for (const Exports& exports : lists)
    tuples.push_back(fmt::format("({})", join(exports.expressions(), ", ")));
  table.sql = fmt::format("SELECT * FROM {} AS list ({})", nested("VALUES " + list(tuples, ",")),
                          join(lists.front().names(), ", "));
  return table;
}

}  // namespace rqlstore::planner::sql
