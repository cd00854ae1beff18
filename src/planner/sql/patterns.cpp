// Variables, and the steps that read no table of their own.
#include <algorithm>
#include <utility>

#include <fmt/core.h>

#include "planner/sql/generator.h"
#include "planner/sql/text.h"
#include "planner/traversal.h"
#include "types/error.h"

namespace rqlstore::planner::sql {

// The pattern's variables stay bound until release().
Block Generator::block_of(const Pattern& pattern) {
  Block block;
  block.imported.emplace();
  for (const Step& step : pattern)
    std::visit([&](const auto& what) { add(block, what, step.operands); }, step.what);
  for (auto& [variable, outside] :
       std::exchange(block.imported, std::nullopt).value_or(std::map<Variable, Value>()))
    bindings_.at(variable).value = std::move(outside);
  return block;
}

void Generator::release(const Block& block) {
  for (Variable variable : block.bound) bindings_.erase(variable);
}

bool Generator::is_bound(const ExprPtr& operand) const {
  return operand->op != Op::kVariable || bindings_.contains(operand->variable);
}

void Generator::unify(Block& block, const ExprPtr& operand, const Value& value) {
  if (is_bound(operand)) {
    // The step itself may be what makes the operand's type true, so that type cannot narrow it here.
    const Value known =
        operand->op == Op::kVariable ? bindings_.at(operand->variable).value : evaluate(operand);
    block.require(same_term(value, known, false));
    // PostgreSQL does not conclude across an outer join that two columns which equal a third are equal.
    const bool is_imported = operand->op == Op::kVariable && !known.constant && known.form == Form::kId &&
                             value.form == Form::kId &&
                             std::count(block.bound.begin(), block.bound.end(), operand->variable) == 0;
    if (is_imported && block.imported && block.imported->emplace(operand->variable, known).second)
      bindings_.at(operand->variable).value = value;
    return;
  }
  bindings_.emplace(operand->variable, Binding{value, operand});
  block.bound.push_back(operand->variable);
}

ExprPtr Generator::temporary(Type type) {
  return make_expr({.op = Op::kVariable, .type = std::move(type), .variable = next_temporary_--});
}

void Generator::add(Block& block, const step::Subquery& subquery, const Operands& operands) {
  const Query& query = *subquery.query;
  const auto* operation = std::get_if<SetOperation>(&query.what);
  const bool is_set = std::holds_alternative<Group>(query.what) ||
                      (operation != nullptr && operation->kind != SetOperation::Kind::kUnionAll);
  const bool is_bag = !is_set && !subquery.is_set;
  const Table table = table_of(query, Use::kBag);
  std::vector<Variable> mentioned;
  if (is_bag) collect_variables(query, mentioned);
  const bool is_correlated = std::any_of(mentioned.begin(), mentioned.end(),
                                         [this](Variable variable) { return bindings_.contains(variable); });
  block.from.push_back({.sql = nested(table.sql),
                        .alias = table.alias,
                        .lateral = true,
                        .is_bag = is_bag,
                        .is_correlated = is_correlated});
  for (size_t i = 0; i < operands.size(); ++i) unify(block, operands[i], table.values[i]);
}

void Generator::add(Block& /*block*/, const step::Either& /*either*/, const Operands& /*operands*/) {
  throw Error(sqlstate::kInternalError, "a query was not rewritten");
}

Value Generator::each_member(Block& block, const ExprPtr& list) {
  const std::string alias = new_alias(list->text);
  if (list->op != Op::kParameter) {
    block.from.push_back(
        {.sql = nested(fmt::format("SELECT pg_catalog.unnest({}) AS member", evaluate(list).sql)),
         .alias = alias,
         .lateral = true,
         .is_bag = true,
         .is_correlated = true});
    return {Form::kOther, alias + ".member", {}, kinds::kAny, true, false};
  }
  // The length is part of the shape, since plans depend on it.
  const std::string members =
      fmt::format("SELECT pg_catalog.unnest({}[]) AS member /* about {} */", parameter(list).sql,
                  request_.parameters.at(list->text).rough_length);
  block.from.push_back({.sql = nested(members), .alias = alias, .is_bag = true});
  return {Form::kTerm, alias + ".member", {}, list->type.kinds, true, false};
}

void Generator::add(Block& block, const step::Extend& extend, const Operands& operands) {
  Value value = extend.is_list ? each_member(block, extend.value) : evaluate(extend.value);
  if (!value.simple) {
    Exports exports(new_alias("let"));
    value = exports.add(value, operands[0]->text);
    // The OFFSET keeps PostgreSQL from copying the expression to each of its uses.
    Block let;
    let.slice = "OFFSET 0";
    block.from.push_back(
        {.sql = nested(let.render(exports.columns())), .alias = exports.alias(), .lateral = true});
  }
  if (extend.is_required && value.nullable) block.require("NOT " + dialect_.is_null(value));
  unify(block, operands[0], value);
}

void Generator::add(Block& block, const step::Optional& optional, const Operands& /*operands*/) {
  Block inner = block_of(optional.pattern);
  const bool is_bag = inner.has_bag();
  if (is_bag) remove_repeats(inner, Use::kBag);
  Exports exports(new_alias("optional"));
  for (Variable variable : inner.bound) {
    Binding& binding = bindings_.at(variable);
    binding.value = exports.add(binding.value, binding.variable->text);
    binding.value.nullable = true;
    block.bound.push_back(variable);
  }
  block.may_repeat |= inner.may_repeat;
  block.from.push_back({nested(inner.render(exports.columns())), exports.alias(), true, true, is_bag, true});
}

void Generator::add(Block& block, const step::Filter& filter, const Operands& /*operands*/) {
  // Each EXISTS in a WHERE becomes a join, and the time to plan joins grows fast.
  constexpr size_t kMostSemiJoins = 24;
  std::string sql = condition(filter.condition);
  const bool is_join = sql.starts_with("EXISTS") || sql.starts_with("NOT EXISTS");
  block.require(is_join && ++block.semi_joins > kMostSemiJoins ? fmt::format("({}) IS TRUE", sql)
                                                               : std::move(sql));
}

}  // namespace rqlstore::planner::sql
