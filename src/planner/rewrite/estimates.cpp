#include "planner/rewrite/estimates.h"

#include <algorithm>
#include <tuple>

#include "types/vocabulary.h"

namespace rqlstore::planner::rewrite {
namespace {

constexpr double kProbe = 20;
constexpr double kTriplesOfASubject = 10;
constexpr double kHopsOfAWalk = 10;
constexpr double kShareInRange = 0.2;

bool is_answered_by_index(Op op) { return op == Op::kKeyRange || op == Op::kOuterKey || op == Op::kHasWords; }

Estimate lookup(double rows) { return {rows, kProbe + rows}; }

void spread_equalities(const Pattern& pattern, Variables& bound) {
  for (const Step& step : pattern) {
    const std::vector<ExprPtr>* sides = equated_by(step);
    if (sides == nullptr || (!is_known((*sides)[0], bound) && !is_known((*sides)[1], bound))) continue;
    for (const ExprPtr& side : variables_among(*sides)) bound.insert(side->variable);
  }
}

}  // namespace

bool passes_filters(const Select& select) { return !select.limit && !select.offset && !select.is_numbered; }

Estimate Estimator::of_triples(const Step& step, const Variables& bound) {
  const bool is_class = step.as<step::Instance>() != nullptr;
  const ExprPtr& label = step.operands[1];
  const bool has_subject = is_known(step.operands[0], bound);
  const bool has_object = is_known(step.operands[is_class ? 1 : 2], bound);
  if (has_subject && has_object) return lookup(0.5);
  Catalog& catalog = context_.schema().catalog();
  if (label->op == Op::kConstant && label->text != vocabulary::kType) {
    const Entry* entry = context_.entry(is_class ? Hierarchy::kClass : Hierarchy::kProperty, label);
    const Extent none;
    const Extent& extent = entry ? context_.schema().extent(*entry, false) : none;
    if (is_class || (!has_subject && !has_object)) return lookup(extent.rows);
    return lookup(extent.rows / std::max(has_subject ? extent.subjects : extent.objects, 1.0));
  }
  const bool is_of_types = is_class || label->op == Op::kConstant;
  const double all =
      catalog.all_rows(Hierarchy::kClass) + (is_of_types ? 0 : catalog.all_rows(Hierarchy::kProperty));
  if (has_subject) return is_of_types ? lookup(2) : Estimate{kTriplesOfASubject, kProbe * kTriplesOfASubject};
  if (has_object && !is_of_types) return {kTriplesOfASubject, kProbe * 5 * kTriplesOfASubject};
  return lookup(has_object || (!is_of_types && is_known(label, bound)) ? all / 20 : all);
}

Estimate Estimator::of_walk(const Step& step, const Variables& bound) {
  const auto& walk = *step.as<step::Walk>();
  const bool has_start = is_known(step.operands[0], bound);
  if (has_start || is_known(step.operands[1], bound)) {
    const Estimate hop = of(walk.hop, {(has_start ? walk.from : walk.to)->variable});
    return {has_start && is_known(step.operands[1], bound) ? 0.5 : 1 + hop.rows * 3,
            kProbe * 5 + hop.work * kHopsOfAWalk};
  }
  const Estimate hops = of(walk.hop, {});
  Catalog& catalog = context_.schema().catalog();
  const double nodes =
      walk.reflexive ? catalog.all_rows(Hierarchy::kClass) + catalog.all_rows(Hierarchy::kProperty) : 0;
  return {hops.rows * kHopsOfAWalk + nodes, (hops.work + hops.rows * kProbe) * kHopsOfAWalk + nodes * kProbe};
}

Estimate Estimator::of(const Step& step, const Variables& bound) {
  context_.count_visit();
  if (step.as<step::Triple>() || step.as<step::Statement>() || step.as<step::Instance>())
    return of_triples(step, bound);
  if (step.as<step::Walk>()) return of_walk(step, bound);
  if (const auto* subquery = step.as<step::Subquery>()) {
    std::vector<bool> known;
    known.reserve(step.operands.size());
    for (const ExprPtr& operand : step.operands) known.push_back(is_known(operand, bound));
    return of(subquery->query, known);
  }
  if (step.as<step::Extend>()) {
    const bool is_constant = step.as<step::Extend>()->value->is_constant();
    return {1, is_constant ? 0.0 : 1.0};
  }
  const bool has_any = std::any_of(step.operands.begin(), step.operands.end(),
                                   [&](const ExprPtr& operand) { return is_known(operand, bound); });
  return lookup(has_any ? 3 : 300);
}

// Takes the step with the fewest rows next, by lookups or by reading it whole, whichever is less work.
Estimate Estimator::of(const Pattern& pattern, Variables bound) {
  Variables ranged;
  std::vector<const Step*> pending;
  std::vector<const Step*> last;
  for (const Step& step : pattern) {
    const auto* test = step.as<step::Filter>();
    if (test && is_answered_by_index(test->condition->op))
      ranged.insert(test->condition->arguments[0]->variable);
    const auto* extend = step.as<step::Extend>();
    if (!test)
      (step.as<step::Optional>() || (extend && !extend->value->is_constant()) ? last : pending)
          .push_back(&step);
  }
  Estimate total;
  while (!pending.empty()) {
    spread_equalities(pattern, bound);
    auto best = pending.end();
    Estimate least;
    for (auto candidate = pending.begin(); candidate != pending.end(); ++candidate) {
      const Estimate next = of(**candidate, bound);
      if (best == pending.end() || next.rows < least.rows) std::tie(best, least) = std::pair(candidate, next);
    }
    total.work += std::min(total.rows * least.work, of(**best, {}).work + total.rows * (1 + least.rows));
    total.rows *= least.rows;
    for (const ExprPtr& operand : variables_among((*best)->operands)) {
      if (bound.insert(operand->variable).second && ranged.contains(operand->variable))
        total.rows *= kShareInRange;
    }
    pending.erase(best);
  }
  for (const Step* step : last) {
    const auto* optional = step->as<step::Optional>();
    const Estimate next = optional ? of(optional->pattern, bound) : Estimate{1, 1};
    total = {total.rows * std::max(next.rows, 1.0),
             total.work + total.rows * std::min(next.work, kProbe * 5)};
    add_variables({step, 1}, bound);
  }
  return total;
}

Estimate Estimator::of_select(const Select& select, const std::vector<bool>& known) {
  Variables bound;
  bool is_filtered_after = false;
  for (size_t i = 0; i < std::min(known.size(), select.outputs.size()); ++i) {
    const bool reaches_inside = passes_filters(select) && is_variable(select.outputs[i]);
    if (known[i] && reaches_inside) bound.insert(select.outputs[i]->variable);
    is_filtered_after |= known[i] && !reaches_inside;
  }
  Estimate estimate = of(select.pattern, std::move(bound));
  if (select.limit && select.limit->op == Op::kConstant)
    estimate.rows = std::min(estimate.rows, xsd::parse_double(decode(select.limit->text).text).value_or(0));
  if (is_filtered_after) estimate.rows = std::min(estimate.rows, 1.0);
  return estimate;
}

Estimate Estimator::of(const QueryPtr& query, const std::vector<bool>& known) {
  if (const auto found = queries_.find({query, known}); found != queries_.end()) return found->second;
  const bool has_any = std::count(known.begin(), known.end(), true) > 0;
  Estimate estimate{0, 0};
  if (const auto* select = std::get_if<Select>(&query->what)) {
    estimate = of_select(*select, known);
  } else if (const auto* group = std::get_if<Group>(&query->what)) {
    estimate =
        of(group->input,
           {known.begin(), known.begin() + static_cast<ptrdiff_t>(std::min(group->keys, known.size()))});
    estimate = {group->keys == 0 || has_any ? 1 : estimate.rows / 2, estimate.work + estimate.rows + kProbe};
  } else if (const auto* operation = std::get_if<SetOperation>(&query->what)) {
    for (const QueryPtr& operand : operation->operands) {
      const Estimate part = of(operand, known);
      estimate = {estimate.rows + part.rows, estimate.work + part.work};
    }
  } else {
    const auto rows = static_cast<double>(std::get<Values>(query->what).rows.size());
    estimate = {has_any ? 1 : rows, rows};
  }
  return queries_[{query, known}] = estimate;
}

}  // namespace rqlstore::planner::rewrite
