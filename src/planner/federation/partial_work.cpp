#include "planner/federation/partial_work.h"

#include <algorithm>
#include <cmath>

#include "planner/federation/stars.h"
#include "planner/traversal.h"

namespace rqlstore::planner::federation {

namespace {

using Function = Aggregate::Function;
using rewrite::Context;
using rewrite::Variables;

// The fragment whose rows are the Select's solutions, if there is one and it is a plain Select itself.
const Fragment* sole_fragment(const Select& select, const Variables& outer) {
  const auto* remote = select.pattern.size() == 1 ? select.pattern[0].as<step::Remote>() : nullptr;
  if (remote == nullptr || remote->fragment->may_repeat || select.is_numbered) return nullptr;
  const auto is_outer = [&](const ExprPtr& operand) { return rewrite::is_among(operand, outer); };
  return std::ranges::any_of(select.pattern[0].operands, is_outer) ? nullptr : remote->fragment.get();
}

bool is_sendable(const ExprPtr& expr, const Variables& outer) {
  std::vector<Variable> mentioned;
  collect_variables(*expr, mentioned);
  return can_send(*expr) &&
         std::ranges::none_of(mentioned, [&](Variable variable) { return outer.contains(variable); });
}

// Null unless it is known without a look at parameters.
ExprPtr rows_needed(const Select& select) {
  if (!select.limit || !select.limit->is_constant()) return nullptr;
  if (!select.offset) return select.limit;
  double rows = 0;
  for (const ExprPtr& amount : {select.limit, select.offset})
    rows += amount->op == Op::kConstant ? xsd::parse_double(decode(amount->text).text).value_or(INFINITY)
                                        : INFINITY;
  return rows < 1e15 ? make_integer(static_cast<int64_t>(rows)) : nullptr;
}

QueryPtr with_limit_sent(const QueryPtr& query, const Variables& outer) {
  Select select = std::get<Select>(query->what);
  const Fragment* whole = sole_fragment(select, outer);
  const ExprPtr rows = whole ? rows_needed(select) : nullptr;
  if (!rows ||
      !std::ranges::all_of(select.order, [&](const SortKey& key) { return is_sendable(key.value, outer); }))
    return query;
  Query sliced = *whole->query;
  std::get<Select>(sliced.what).order = select.order;
  std::get<Select>(sliced.what).limit = rows;
  Fragment fragment = *whole;
  fragment.query = make_query(std::move(sliced));
  select.pattern[0].what = step::Remote{std::make_shared<const Fragment>(std::move(fragment))};
  return make_query({std::move(select), query->fields});
}

// The variables get the types that the fragment gives its columns.
ExprPtr as_in_fragment(const ExprPtr& output, const Fragment& fragment) {
  for (const ExprPtr& column : std::get<Select>(fragment.query->what).outputs) {
    if (rewrite::is_same_variable(column, output)) return column;
  }
  return output;
}

bool can_be_grouped_apart(const Group& group, const Select& input, const Variables& outer) {
  for (size_t column = 0; column < input.outputs.size(); ++column) {
    const ExprPtr& output = input.outputs[column];
    // Numbers that SQL takes for equal may be different terms.
    if (!is_sendable(output, outer) ||
        (column < group.keys && !output->is_leaf() && output->op != Op::kBuiltin))
      return false;
  }
  return !input.limit && !input.offset && std::ranges::none_of(group.aggregates, [](const Aggregate& each) {
    return each.distinct || each.function == Function::kAverage;
  });
}

QueryPtr with_groups_sent(const QueryPtr& query, const Variables& outer, Context& context) {
  const auto& group = std::get<Group>(query->what);
  const auto* input = std::get_if<Select>(&group.input->what);
  const Fragment* whole = input ? sole_fragment(*input, outer) : nullptr;
  if (whole == nullptr || !can_be_grouped_apart(group, *input, outer)) return query;

  std::vector<ExprPtr> outputs;
  for (const ExprPtr& output : input->outputs) outputs.push_back(as_in_fragment(output, *whole));
  if (outputs.empty()) outputs.push_back(make_boolean(true));
  Group partial{make_select(std::get<Select>(whole->query->what).pattern, outputs), group.keys,
                group.aggregates};
  std::vector<Field> fields = query->fields;
  for (size_t key = 0; key < group.keys; ++key) fields[key].type = {outputs[key]->type.kinds};
  // Without keys, a member that has no rows still gives one, which must not count.
  if (group.keys == 0) {
    partial.aggregates.push_back({Function::kCount, std::nullopt});
    fields.push_back({"rows", Type::integer()});
  }
  Fragment fragment = *whole;
  fragment.query = make_query({std::move(partial), fields});
  fragment.nullable.assign(fields.size(), true);
  fragment.is_bag = true;

  Pattern parts = {{step::Remote{std::make_shared<const Fragment>(std::move(fragment))}}};
  for (const Field& field : fields) parts[0].operands.push_back(context.variable(field.name, field.type));
  const std::vector<ExprPtr> columns = parts[0].operands;
  if (group.keys == 0)
    parts.push_back(filter(make_condition(Op::kCompare, {columns.back(), make_integer(0)}, ">")));
  Group total{make_select(std::move(parts), columns), group.keys};
  for (const Aggregate& each : group.aggregates) {
    total.aggregates.push_back({each.function == Function::kCount ? Function::kSum : each.function,
                                group.keys + total.aggregates.size(), false, each.separator});
  }
  return make_query({std::move(total), query->fields});
}

}  // namespace

QueryPtr with_partial_work(const QueryPtr& query, const Variables& outer, Context& context) {
  if (std::holds_alternative<Select>(query->what)) return with_limit_sent(query, outer);
  return std::holds_alternative<Group>(query->what) ? with_groups_sent(query, outer, context) : query;
}

}  // namespace rqlstore::planner::federation
