#include "planner/federation/known_values.h"

#include <algorithm>

namespace rqlstore::planner::federation {

namespace {

// To look a value up takes a member longer than to send a row.
constexpr double kFewestSent = 200;
constexpr double kMostSent = 20000;
// Estimates can be this far off, and the union counts the values before it sends them.
constexpr double kDoubt = 10;

bool has_only_constants(const Query& query) {
  const auto* values = std::get_if<Values>(&query.what);
  return values != nullptr && std::ranges::all_of(values->rows, [](const auto& row) {
           return std::ranges::all_of(
               row, [](const ExprPtr& cell) { return cell->is_constant() || cell->op == Op::kNull; });
         });
}

}  // namespace

const KnownValues::Source* KnownValues::find(Variable variable) const {
  const auto found = sources_.find(variable);
  return found == sources_.end() ? nullptr : &found->second;
}

void KnownValues::offer(Variable variable, Source source, bool is_narrower) {
  const Source* known = find(variable);
  if (known != nullptr && !is_narrower && known->rows <= source.rows) return;
  if (known != nullptr) source.rows = std::min(source.rows, known->rows);
  sources_[variable] = std::move(source);
}

void KnownValues::offer(const Step& step, rewrite::Context& context) {
  const std::vector<ExprPtr> variables = rewrite::variables_among(step.operands);
  const auto* extend = step.as<step::Extend>();
  const auto* subquery = step.as<step::Subquery>();
  const bool is_steady = extend ? extend->value->is_constant()
                         : subquery
                             ? has_only_constants(*subquery->query)
                             : step.as<step::Below>() && step.operands.size() == 2 && variables.size() == 1;
  if (!is_steady) return;
  const double rows = rewrite::Estimator(context).of(Pattern{step}, {}).rows;
  for (const ExprPtr& variable : variables) {
    if (extend && !extend->is_list && extend->value->type.is_literal()) continue;
    offer(variable->variable, {make_select({step}, {variable}), rows});
  }
}

void KnownValues::pass_into(const Step& subquery) {
  for (size_t column = 0; column < subquery.operands.size(); ++column) {
    const ExprPtr& operand = subquery.operands[column];
    const Source* source = rewrite::is_variable(operand) ? find(operand->variable) : nullptr;
    if (source != nullptr) pass_into(*subquery.as<step::Subquery>()->query, column, Source(*source));
  }
}

void KnownValues::pass_into(const Query& query, size_t column, const Source& source) {
  if (const auto* select = std::get_if<Select>(&query.what)) {
    const ExprPtr output = column < select->outputs.size() ? select->outputs[column] : nullptr;
    if (output && rewrite::is_variable(output) && rewrite::passes_filters(*select) &&
        rewrite::is_certain(select->pattern, output->variable))
      offer(output->variable, source);
  } else if (const auto* group = std::get_if<Group>(&query.what)) {
    if (column < group->keys) pass_into(*group->input, column, source);
  } else if (const auto* operation = std::get_if<SetOperation>(&query.what)) {
    for (const QueryPtr& operand : operation->operands) pass_into(*operand, column, source);
  }
}

std::vector<Fragment::Binding> KnownValues::bindings_for(const Star& star,
                                                         rewrite::Estimator& estimator) const {
  const double most = std::clamp(estimator.of(star.pattern(), {}).rows / 4, kFewestSent, kMostSent);
  std::vector<Fragment::Binding> bindings;
  for (const ExprPtr& variable : star.variables()) {
    const Source* source = star.is_certain(variable->variable) ? find(variable->variable) : nullptr;
    // Equal literals can be spelled differently, so only resources are sent.
    if (source == nullptr || source->rows > most * kDoubt ||
        (!variable->type.is_resource() && !source->values->fields[0].type.is_resource()))
      continue;
    bindings.push_back({variable, source->values, static_cast<size_t>(most)});
  }
  return bindings;
}

double KnownValues::rows_of(const Star& star, rewrite::Estimator& estimator) const {
  double rows = estimator.of(star.pattern(), {}).rows;
  for (const Fragment::Binding& binding : bindings_for(star, estimator)) {
    const Variable variable = binding.variable->variable;
    rows = std::min(rows, find(variable)->rows * estimator.of(star.pattern(), {variable}).rows);
  }
  return rows;
}

}  // namespace rqlstore::planner::federation
