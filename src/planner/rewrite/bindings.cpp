#include "planner/rewrite/bindings.h"

#include <algorithm>

#include "planner/traversal.h"

namespace rqlstore::planner::rewrite {
namespace {

template <typename Visit>
void for_each_bound(std::span<const Step> steps, const Visit& visit) {
  for (const Step& step : steps) {
    for (const ExprPtr& operand : step.operands) {
      if (is_variable(operand)) visit(operand);
    }
    if (const auto* optional = step.as<step::Optional>()) for_each_bound(optional->pattern, visit);
  }
}

bool has_operand(const Step& step, Variable variable) {
  return std::any_of(step.operands.begin(), step.operands.end(), [variable](const ExprPtr& operand) {
    return is_variable(operand) && operand->variable == variable;
  });
}

bool is_certain(const Query& query, size_t column) {
  if (const auto* select = std::get_if<Select>(&query.what)) {
    if (column >= select->outputs.size()) return true;
    const ExprPtr& output = select->outputs[column];
    return output->op == Op::kConstant ||
           (is_variable(output) && rewrite::is_certain(select->pattern, output->variable));
  }
  if (const auto* group = std::get_if<Group>(&query.what))
    return column < group->keys && is_certain(*group->input, column);
  if (const auto* operation = std::get_if<SetOperation>(&query.what))
    return std::all_of(operation->operands.begin(), operation->operands.end(),
                       [column](const QueryPtr& operand) { return is_certain(*operand, column); });
  const auto& rows = std::get<Values>(query.what).rows;
  return std::all_of(rows.begin(), rows.end(),
                     [column](const auto& row) { return row[column]->op == Op::kConstant; });
}

}  // namespace

std::vector<ExprPtr> variables_among(std::span<const ExprPtr> leaves) {
  std::vector<ExprPtr> variables;
  Variables seen;
  for (const ExprPtr& leaf : leaves) {
    if (is_variable(leaf) && seen.insert(leaf->variable).second) variables.push_back(leaf);
  }
  return variables;
}

std::vector<ExprPtr> variables_of(std::span<const Step> steps) {
  std::vector<ExprPtr> operands;
  for_each_bound(steps, [&](const ExprPtr& operand) { operands.push_back(operand); });
  return variables_among(operands);
}

void add_variables(std::span<const Step> steps, Variables& variables) {
  for_each_bound(steps, [&](const ExprPtr& operand) { variables.insert(operand->variable); });
}

std::vector<Variable> inputs_of(const Step& step) {
  std::vector<Variable> inputs;
  if (const auto* subquery = step.as<step::Subquery>()) collect_variables(*subquery->query, inputs);
  if (const auto* extend = step.as<step::Extend>()) collect_variables(*extend->value, inputs);
  if (step.as<step::Either>() || step.as<step::Walk>()) {
    for (const ExprPtr& graph : step.graphs()->names) collect_variables(*graph, inputs);
  }
  return inputs;
}

bool reads_store(const Step& step) {
  return !step.as<step::Subquery>() && !step.as<step::Extend>() && !step.as<step::Optional>() &&
         !step.as<step::Filter>();
}

bool is_certain(const Pattern& pattern, Variable variable) {
  return std::any_of(pattern.begin(), pattern.end(), [variable](const Step& step) {
    if (!has_operand(step, variable)) return false;
    if (const auto* extend = step.as<step::Extend>())
      return extend->is_required || extend->value->op == Op::kConstant;
    const auto* subquery = step.as<step::Subquery>();
    for (size_t i = 0; subquery != nullptr && i < step.operands.size(); ++i) {
      if (is_variable(step.operands[i]) && step.operands[i]->variable == variable)
        return is_certain(*subquery->query, i);
    }
    return true;
  });
}

const std::vector<ExprPtr>* equated_by(const Step& step) {
  const auto* filter = step.as<step::Filter>();
  if (filter == nullptr || filter->condition->op != Op::kSameTerm) return nullptr;
  const std::vector<ExprPtr>& sides = filter->condition->arguments;
  return sides[0]->is_leaf() && sides[1]->is_leaf() ? &sides : nullptr;
}

Segment segment_around(const Pattern& pattern, size_t position) {
  Segment segment{position, position};
  while (segment.begin > 0 && !pattern[segment.begin - 1].as<step::Optional>()) --segment.begin;
  while (segment.end < pattern.size() && !pattern[segment.end].as<step::Optional>()) ++segment.end;
  return segment;
}

size_t first_binder(const Pattern& pattern, Variable variable) {
  for (size_t position = 0; position < pattern.size(); ++position) {
    const auto* optional = pattern[position].as<step::Optional>();
    if (optional ? first_binder(optional->pattern, variable) < optional->pattern.size()
                 : has_operand(pattern[position], variable))
      return position;
  }
  return pattern.size();
}

}  // namespace rqlstore::planner::rewrite
