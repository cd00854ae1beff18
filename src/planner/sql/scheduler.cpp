#include "planner/sql/scheduler.h"

#include <fmt/core.h>

#include <algorithm>

#include "planner/traversal.h"
#include "types/error.h"

namespace rqlstore::planner::sql {
namespace {

// Each EXISTS in a WHERE becomes a join, and the time to plan joins grows fast.
constexpr size_t kMostSemiJoins = 24;

// The one step of an EXISTS that only asks whether one class or property is below another.
const Step* hierarchy_test(const Expr& condition) {
  const auto* select = condition.op == Op::kExists ? std::get_if<Select>(&condition.query->what) : nullptr;
  if (!select || select->pattern.size() != 1 || !select->pattern[0].as<step::Below>()) return nullptr;
  const std::vector<ExprPtr>& operands = select->pattern[0].operands;
  const bool is_test = operands.size() == 2 && operands[0]->is_constant() != operands[1]->is_constant();
  return is_test ? select->pattern.data() : nullptr;
}

}  // namespace

void Generator::Scheduler::run(const Pattern& pattern) {
  const auto count = [&](auto predicate) -> size_t {
    return std::count_if(pattern.begin(), pattern.end(), predicate);
  };
  require_few_joins(
      count([](const Step& step) { return !step.as<step::Filter>() && !step.as<step::Extend>(); }));
  const bool has_optional = count([](const Step& step) { return step.as<step::Optional>(); }) > 0;
  for (const Step& step : pattern) {
    for (const ExprPtr& operand : step.operands) {
      if (operand->op == Op::kVariable) operands_.insert(operand->variable);
    }
  }
  for (const Step& step : pattern) {
    if (const auto* filter = step.as<step::Filter>()) note_filter(filter->condition, !has_optional);
  }
  operands_.clear();
  for (const Step* test : hierarchy_tests_) pending_.push_back({test, {}});
  for (const Step& step : pattern) {
    if (step.as<step::Filter>()) continue;
    if (step.as<step::Optional>()) {
      take_pending();
      take(step);
      continue;
    }
    Pending& pending = pending_.emplace_back(Pending{&step, {}});
    if (const auto* subquery = step.as<step::Subquery>())
      collect_variables(*subquery->query, pending.mentions);
    if (const auto* extend = step.as<step::Extend>()) collect_variables(*extend->value, pending.mentions);
    if (step.as<step::Either>() || step.as<step::Walk>()) {
      for (const ExprPtr& graph : step.graphs()->names) collect_variables(*graph, pending.mentions);
    }
  }
  take_pending();

  size_t semi_joins = 0;
  for (const ExprPtr& equality : equalities_) block_.require(generator_.condition(equality));
  for (const ExprPtr& filter : filters_) {
    std::string sql = generator_.condition(filter);
    const bool is_join = sql.starts_with("EXISTS") || sql.starts_with("NOT EXISTS");
    block_.require(is_join && ++semi_joins > kMostSemiJoins ? fmt::format("({}) IS TRUE", sql)
                                                            : std::move(sql));
  }
}

void Generator::Scheduler::note_filter(const ExprPtr& condition, bool may_hoist) {
  const std::vector<ExprPtr>& arguments = condition->arguments;
  const Step* test =
      may_hoist && hierarchy_tests_.size() < kMostSemiJoins ? hierarchy_test(*condition) : nullptr;
  if (condition->op == Op::kAnd) {
    for (const ExprPtr& conjunct : arguments) note_filter(conjunct, may_hoist);
  } else if (condition->op == Op::kSameTerm && arguments[0]->is_leaf() && arguments[1]->is_leaf()) {
    equalities_.push_back(condition);
  } else if (test && operands_.contains(test->operands[test->operands[0]->is_constant() ? 1 : 0]->variable)) {
    hierarchy_tests_.push_back(test);
  } else {
    filters_.push_back(condition);
  }
}

void Generator::Scheduler::take_pending() {
  for (const Pending& pending : pending_) {
    for (const ExprPtr& operand : pending.step->operands) {
      if (operand->op == Op::kVariable) operands_.insert(operand->variable);
    }
  }
  while (!pending_.empty()) {
    substitute_equalities();
    auto best = pending_.end();
    Rank best_rank = Rank::kNotYet;
    for (auto candidate = pending_.begin(); candidate != pending_.end() && best_rank != Rank::kTest;
         ++candidate) {
      if (const Rank candidate_rank = rank(*candidate); candidate_rank < best_rank) {
        best = candidate;
        best_rank = candidate_rank;
      }
    }
    if (best == pending_.end())
      throw Error(sqlstate::kInternalError, "the steps of a pattern wait for each other");
    const Step& step = *best->step;
    pending_.erase(best);
    take(step);
  }
}

void Generator::Scheduler::take(const Step& step) {
  if (const auto* instance = step.as<step::Instance>()) {
    generator_.add(block_, *instance, step.operands, ceiling(Hierarchy::kClass, step.operands[1]));
  } else if (const auto* triple = step.as<step::Triple>()) {
    generator_.add(block_, *triple, step.operands, ceiling(Hierarchy::kProperty, step.operands[1]));
  } else {
    std::visit([&](const auto& what) { generator_.add(block_, what, step.operands); }, step.what);
  }
}

// `X = &uri` binds X before any step does, so that each of them has an index condition.
void Generator::Scheduler::substitute_equalities() {
  const auto substitute = [this](const ExprPtr& variable, const ExprPtr& known) {
    if (variable->op != Op::kVariable || !is_awaited(variable->variable) || !generator_.is_bound(known))
      return false;
    // Equal literals may be spelled differently.
    if (!variable->type.is_resource() && !known->type.is_resource()) return false;
    const Value value = generator_.evaluate(known);
    if (!value.simple) return false;
    if (value.nullable) block_.require("NOT " + generator_.dialect_.is_null(value));
    generator_.unify(block_, variable, value);
    return true;
  };
  const auto is_substituted = [&](const ExprPtr& equality) {
    const std::vector<ExprPtr>& sides = equality->arguments;
    return substitute(sides[0], sides[1]) || substitute(sides[1], sides[0]);
  };
  while (std::erase_if(equalities_, is_substituted) > 0) generator_.schema_.catalog().check_interrupts();
}

bool Generator::Scheduler::is_awaited(Variable variable) const {
  return operands_.contains(variable) && !generator_.bindings_.contains(variable);
}

Generator::Scheduler::Rank Generator::Scheduler::rank(const Pending& pending) const {
  const Step& step = *pending.step;
  if (std::any_of(pending.mentions.begin(), pending.mentions.end(),
                  [this](Variable v) { return is_awaited(v); })) {
    return Rank::kNotYet;
  }
  const auto bound = [&](size_t i) { return generator_.is_bound(step.operands[i]); };
  if (step.as<step::Extend>()) return Rank::kTest;
  if (step.as<step::Subquery>()) return Rank::kNamedPairs;
  if (step.as<step::Graph>()) return bound(0) ? Rank::kTest : Rank::kLast;
  if (step.as<step::Either>()) return bound(0) || bound(1) ? Rank::kLookUp : Rank::kWalk;
  if (step.as<step::Walk>()) return rank_walk(step.operands[0], step.operands[1]);
  if (step.as<step::Statement>()) return bound(0) ? Rank::kLookUp : Rank::kRoot;
  if (step.as<step::Listed>()) return bound(0) ? Rank::kTest : Rank::kCatalogue;
  if (step.as<step::Described>()) return bound(0) ? Rank::kTest : Rank::kRoot;
  if (step.as<step::Member>()) return bound(0) ? Rank::kLookUp : Rank::kNotYet;
  if (step.as<step::Fits>()) return bound(0) && bound(1) ? Rank::kTest : Rank::kLast;
  if (step.as<step::Signature>()) return bound(0) ? Rank::kLookUp : Rank::kLast;
  if (!step.as<step::Below>()) return rank_data_step(step);
  if (step.operands.size() > 2 && !bound(2)) return Rank::kNotYet;
  if (bound(0) && bound(1)) return Rank::kTest;
  return bound(0) || bound(1) ? Rank::kWalk : step.operands.size() > 2 ? Rank::kNotYet : Rank::kLast;
}

Generator::Scheduler::Rank Generator::Scheduler::rank_walk(const ExprPtr& start, const ExprPtr& end) const {
  if (generator_.constant_of(start) || generator_.constant_of(end)) return Rank::kTest;
  return generator_.is_bound(start) || generator_.is_bound(end) ? Rank::kWalk : Rank::kLast;
}

Generator::Scheduler::Rank Generator::Scheduler::rank_data_step(const Step& step) const {
  const bool has_subject = generator_.is_bound(step.operands[0]);
  const bool has_label = generator_.is_bound(step.operands[1]);
  const bool is_named = generator_.constant_of(step.operands[1]) != nullptr;
  if (step.as<step::Closure>())
    return has_label ? rank_walk(step.operands[0], step.operands[2]) : Rank::kNotYet;
  const auto* instance = step.as<step::Instance>();
  if (!has_label && !(instance ? instance->direct : step.as<step::Triple>()->direct)) return Rank::kNotYet;
  if (instance && has_subject && has_label)
    return generator_.binds_graph(instance->graphs) ? Rank::kLookUp : Rank::kTest;
  if (!instance && is_named && !generator_.reads_types(step.operands[1])) return Rank::kNamedPairs;
  if (has_subject) return Rank::kLookUp;
  if (instance ? is_named : is_named && generator_.constant_of(step.operands[2])) return Rank::kNamedClass;
  return Rank::kRoot;
}

// Where the query says that a class or property is below a named one, only that one's tables can match.
const Entry* Generator::Scheduler::ceiling(Hierarchy hierarchy, const ExprPtr& operand) const {
  for (const Step* test : hierarchy_tests_) {
    const ExprPtr& lower = test->operands[0];
    if (lower->op == Op::kVariable && operand->op == Op::kVariable && lower->variable == operand->variable) {
      return generator_.schema_.find(hierarchy, *test->operands[1]);
    }
  }
  return nullptr;
}

}  // namespace rqlstore::planner::sql
