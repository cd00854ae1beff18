#include "planner/rewrite/mapper.h"

namespace rqlstore::planner::rewrite {
namespace {

class Renamer : public Mapper {
 public:
  Renamer(const Renaming& renaming, Context& context) : Mapper(context), renaming_(renaming) {}
  using Mapper::map;

  ExprPtr map(const ExprPtr& expr) override {
    const auto other = expr->op == Op::kVariable ? renaming_.find(expr->variable) : renaming_.end();
    if (other == renaming_.end()) return map_parts(expr);
    return other->second->op == Op::kVariable ? with_type(other->second, expr->type) : other->second;
  }

 private:
  const Renaming& renaming_;
};

}  // namespace

void Mapper::map(Pattern& pattern, const std::vector<ExprPtr*>& beside) {
  for (Step& step : pattern) map_parts(step);
  for (ExprPtr* expr : beside) *expr = map(*expr);
}

ExprPtr Mapper::map_parts(const ExprPtr& expr) {
  if (expr->is_leaf()) return expr;
  context_.count_visit();
  std::optional<Expr> changed;
  for (size_t i = 0; i < expr->arguments.size(); ++i) {
    ExprPtr argument = map(expr->arguments[i]);
    if (argument != expr->arguments[i])
      (changed ? *changed : changed.emplace(*expr)).arguments[i] = std::move(argument);
  }
  if (expr->query) (changed ? *changed : changed.emplace(*expr)).query = map(expr->query);
  return changed ? make_expr(std::move(*changed)) : expr;
}

QueryPtr Mapper::map_parts(const QueryPtr& query) {
  context_.count_visit();
  Query copy = *query;
  if (auto* select = std::get_if<Select>(&copy.what)) {
    std::vector<ExprPtr*> beside;
    for (ExprPtr& output : select->outputs) beside.push_back(&output);
    for (SortKey& key : select->order) beside.push_back(&key.value);
    for (ExprPtr* amount : {&select->limit, &select->offset}) {
      if (*amount) beside.push_back(amount);
    }
    map(select->pattern, beside);
  } else if (auto* group = std::get_if<Group>(&copy.what)) {
    group->input = map(group->input);
  } else if (auto* operation = std::get_if<SetOperation>(&copy.what)) {
    for (QueryPtr& operand : operation->operands) operand = map(operand);
  } else {
    for (std::vector<ExprPtr>& row : std::get<Values>(copy.what).rows) {
      for (ExprPtr& cell : row) cell = map(cell);
    }
  }
  return make_query(std::move(copy));
}

void Mapper::map_parts(Step& step) {
  context_.count_visit();
  for (ExprPtr& operand : step.operands) operand = map(operand);
  if (Graphs* graphs = step.graphs()) {
    for (ExprPtr& name : graphs->names) name = map(name);
  }
  if (auto* either = std::get_if<step::Either>(&step.what)) {
    for (Pattern& branch : either->branches) map(branch, {});
  } else if (auto* walk = std::get_if<step::Walk>(&step.what)) {
    map(walk->hop, {});
    for (Pattern& nodes : walk->nodes) map(nodes, {});
  } else if (auto* closure = std::get_if<step::Closure>(&step.what); closure != nullptr && closure->pairs) {
    closure->pairs = map(closure->pairs);
  } else if (auto* member = std::get_if<step::Member>(&step.what); member != nullptr && member->statements) {
    member->statements = map(member->statements);
  } else if (auto* subquery = std::get_if<step::Subquery>(&step.what)) {
    subquery->query = map(subquery->query);
  } else if (auto* extend = std::get_if<step::Extend>(&step.what)) {
    extend->value = map(extend->value);
  } else if (auto* optional = std::get_if<step::Optional>(&step.what)) {
    map(optional->pattern, {});
  } else if (auto* filter = std::get_if<step::Filter>(&step.what)) {
    filter->condition = map(filter->condition);
  }
}

Pattern renamed(Pattern pattern, const Renaming& renaming, Context& context) {
  Renamer(renaming, context).map(pattern, {});
  return pattern;
}

QueryPtr as_query(Pattern steps, const std::vector<ExprPtr>& variables, Context& context) {
  Renaming renaming;
  std::vector<ExprPtr> outputs;
  outputs.reserve(variables.size());
  for (const ExprPtr& variable : variables)
    outputs.push_back(renaming[variable->variable] = context.variable_like(*variable));
  return make_select(renamed(std::move(steps), renaming, context), std::move(outputs));
}

}  // namespace rqlstore::planner::rewrite
