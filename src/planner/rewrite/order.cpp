#include <algorithm>
#include <tuple>

#include "planner/rewrite/mapper.h"
#include "planner/rewrite/pushed_values.h"
#include "planner/rewrite/rules.h"
#include "planner/rewrite/step_ranks.h"
#include "types/error.h"

namespace rqlstore::planner::rewrite {
namespace {

// A test of a resource's class looks into at most this many tables, and beyond that at the resource's
// classes.
constexpr size_t kMostTablesProbed = 2;
constexpr size_t kMostHoistedTests = 24;
// Nothing tells how far a walk will go.
constexpr double kNodesOfAWalk = 100;
constexpr double kFanOut = 2;

// The one step of an EXISTS that only asks whether one of these variables is below, or above, a named entry.
const Step* hierarchy_test(const Step& step, const Variables& variables) {
  const auto* test = step.as<step::Filter>();
  const auto* select = test && test->condition->op == Op::kExists
                           ? std::get_if<Select>(&test->condition->query->what)
                           : nullptr;
  if (!select || select->pattern.size() != 1 || !select->pattern[0].as<step::Below>()) return nullptr;
  const std::vector<ExprPtr>& operands = select->pattern[0].operands;
  const bool is_test = operands.size() == 2 && operands[0]->is_constant() != operands[1]->is_constant() &&
                       is_among(operands[operands[0]->is_constant() ? 1 : 0], variables);
  return is_test ? select->pattern.data() : nullptr;
}

class Orderer : public Mapper {
 public:
  explicit Orderer(Context& context) : Mapper(context), estimator_(context) {}
  using Mapper::map;

  void map(Pattern& pattern, const std::vector<ExprPtr*>& beside) override {
    Variables bound = bound_;
    Variables fixed = fixed_;
    order(pattern);
    for (ExprPtr* expr : beside) *expr = map(*expr);
    bound_ = std::move(bound);
    fixed_ = std::move(fixed);
  }

 private:
  struct Pending {
    Step step;
    std::vector<Variable> inputs;
    bool is_fed = false;
  };

  // One pattern on its way.
  struct Level {
    Level* parent;
    Variables outer;
    Pattern taken = {};
    Pattern filters = {};
    std::vector<Pending> pending = {};
    Variables awaited = {};  // what the pending steps bind
    // Set while its hop is being ordered.
    bool is_walking = false;
  };

  // Leaves the pattern's variables bound.
  void order(Pattern& pattern) {
    Level level{level_, bound_};
    level_ = &level;
    Variables own;
    add_variables(pattern, own);
    const bool has_optional = std::any_of(pattern.begin(), pattern.end(),
                                          [](const Step& step) { return step.as<step::Optional>(); });
    for (Step& step : pattern) {
      if (!step.as<step::Filter>()) continue;
      // As a step, such a test can list the classes or properties that a scan then looks for.
      const Step* test =
          has_optional || level.pending.size() == kMostHoistedTests ? nullptr : hierarchy_test(step, own);
      test ? level.pending.push_back({*test, {}}) : level.filters.push_back(step);
    }
    for (Step& step : pattern) {
      if (auto* optional = std::get_if<step::Optional>(&step.what)) {
        take_pending();
        order(optional->pattern);
        level.taken.push_back(std::move(step));
      } else if (!step.as<step::Filter>()) {
        std::vector<Variable> inputs = inputs_of(step);
        level.pending.push_back({std::move(step), std::move(inputs)});
      }
    }
    take_pending();
    for (Step& test : level.filters) map_parts(test);
    pattern = std::move(level.taken);
    std::move(level.filters.begin(), level.filters.end(), std::back_inserter(pattern));
    level_ = level.parent;
  }

  void take_pending() {
    std::vector<Pending>& pending = level_->pending;
    for (const Pending& each : pending) add_variables({&each.step, 1}, level_->awaited);
    find_subqueries_to_feed();
    while (!pending.empty()) {
      substitute_equalities();
      auto best = pending.end();
      Rank best_rank = Rank::kNotYet;
      for (auto candidate = pending.begin(); candidate != pending.end() && best_rank != Rank::kTest;
           ++candidate) {
        if (const Rank candidate_rank = rank(*candidate); candidate_rank < best_rank)
          std::tie(best, best_rank) = std::pair(candidate, candidate_rank);
      }
      if (best == pending.end())
        throw Error(sqlstate::kInternalError, "the steps of a pattern wait for each other");
      Step step = std::move(best->step);
      pending.erase(best);
      take(std::move(step));
    }
  }

  bool is_awaited(Variable variable) const {
    return level_->awaited.contains(variable) && !bound_.contains(variable);
  }

  Rank rank(const Pending& pending) const {
    if (std::any_of(pending.inputs.begin(), pending.inputs.end(),
                    [this](Variable input) { return is_awaited(input); }))
      return Rank::kNotYet;
    return pending.is_fed ? Rank::kFedSubquery : rank_of(pending.step, bound_, fixed_);
  }

  // `X = &uri` binds X before any step does, so that each of them has an index condition.
  void substitute_equalities() {
    const auto substitute = [this](const ExprPtr& variable, const ExprPtr& known) {
      // Equal literals may be spelled differently.
      if (!is_variable(variable) || !is_awaited(variable->variable) || !is_known(known, bound_) ||
          (!variable->type.is_resource() && !known->type.is_resource()))
        return false;
      take({step::Extend{known, true}, {variable}});
      return true;
    };
    const auto is_substituted = [&](const Step& test) {
      const std::vector<ExprPtr>* sides = equated_by(test);
      return sides && (substitute((*sides)[0], (*sides)[1]) || substitute((*sides)[1], (*sides)[0]));
    };
    while (std::erase_if(level_->filters, is_substituted) > 0) context_.count_visit();
  }

  static Pattern steps_and_filters(const Level& level) {
    Pattern steps = level.taken;
    steps.insert(steps.end(), level.filters.begin(), level.filters.end());
    return steps;
  }

  double outer_rows(const Level& level) {
    const Level* parent = level.parent;
    if (parent == nullptr) return 1;
    if (parent->is_walking) return kNodesOfAWalk;
    return std::max(estimator_.of(steps_and_filters(*parent), parent->outer).rows, 1.0) * outer_rows(*parent);
  }

  bool is_worth_pushing(const Step& step, const Pattern& steps, const Variables& bound) {
    const std::vector<ExprPtr> known = known_columns(step, level_->filters, bound);
    if (std::all_of(known.begin(), known.end(), [](const ExprPtr& leaf) { return leaf == nullptr; }))
      return false;
    return should_push(step.as<step::Subquery>()->query, known, {steps, level_->outer, outer_rows(*level_)},
                       estimator_, context_);
  }

  // A subquery waits for the other steps if their values would save it work.
  void find_subqueries_to_feed() {
    std::vector<Pending>& pending = level_->pending;
    const auto is_feeder = [](const Pending& each) {
      const auto* subquery = each.step.as<step::Subquery>();
      return subquery ? std::holds_alternative<Values>(subquery->query->what)
                      : !each.step.as<step::Walk>() && !each.step.as<step::Extend>();
    };
    const auto is_candidate = [&](const Pending& each) {
      return each.step.as<step::Subquery>() && !is_feeder(each);
    };
    if (pending.size() < 2 || std::none_of(pending.begin(), pending.end(), is_candidate)) return;
    Pattern feeders = steps_and_filters(*level_);
    for (const Pending& each : pending) {
      if (is_feeder(each)) feeders.push_back(each.step);
    }
    Variables bound = bound_;
    add_variables(feeders, bound);
    for (Pending& each : pending)
      each.is_fed = is_candidate(each) && is_worth_pushing(each.step, feeders, bound);
  }

  void take(Step step) {
    if (auto* subquery = std::get_if<step::Subquery>(&step.what)) {
      if (is_worth_pushing(step, steps_and_filters(*level_), bound_))
        subquery->query = pushed(subquery->query, known_columns(step, level_->filters, bound_));
    } else if (auto* instance = std::get_if<step::Instance>(&step.what)) {
      instance->by_triple_scan |= has_many_tables(*instance, step.operands);
    } else if (const auto* extend = step.as<step::Extend>(); extend && !is_known(step.operands[0], bound_)) {
      if (extend->value->op == Op::kConstant || is_among(extend->value, fixed_))
        fixed_.insert(step.operands[0]->variable);
    }
    auto* walk = std::get_if<step::Walk>(&step.what);
    walk ? order_walk(*walk, step.operands[0], step.operands[1]) : map_parts(step);
    add_variables({&step, 1}, bound_);
    if (const Graphs* graphs = step.graphs()) {
      for (const ExprPtr& name : variables_among(graphs->names)) bound_.insert(name->variable);
    }
    level_->taken.push_back(std::move(step));
  }

  // The test of one resource does not ask for the extent, which takes as long as the class has subclasses.
  bool has_many_tables(const step::Instance& instance, const std::vector<ExprPtr>& operands) {
    const Graphs::Sort graphs = instance.graphs.sort;
    const ExprPtr& resource = operands[0];
    if (!context_.uses(kTripleScans) || !is_known(resource, bound_) ||
        (graphs != Graphs::Sort::kAll && graphs != Graphs::Sort::kUnnamed))
      return false;
    const Entry* cls = context_.entry(Hierarchy::kClass, operands[1]);
    return cls == nullptr || !is_variable(resource) ||
           context_.schema().extent(*cls, instance.direct).scans.size() > kMostTablesProbed;
  }

  void order_walk(step::Walk& walk, const ExprPtr& start, const ExprPtr& end) {
    walk.is_backward = is_known(end, bound_) && (!is_known(start, bound_) || rows_for(end) < rows_for(start));
    const bool is_anchored = is_known(walk.is_backward ? end : start, bound_);
    const auto order_from = [this](Pattern& pattern, const ExprPtr& known) {
      level_->is_walking = true;
      if (known) bound_.insert(known->variable);
      map(pattern, {});
      if (known) bound_.erase(known->variable);
      level_->is_walking = false;
    };
    walk.fans_out =
        !is_variable(walk.is_backward ? end : start) &&
        estimator_.of(walk.hop, {(walk.is_backward ? walk.to : walk.from)->variable}).rows > kFanOut;
    // A walk from everywhere has the same hop twice: once from anywhere, and once from what it has reached.
    if (!is_anchored) order_from(walk.first_hop = walk.hop, nullptr);
    order_from(walk.hop, walk.is_backward ? walk.to : walk.from);
    if (is_anchored && !walk.needs_node) walk.nodes.clear();
    for (Pattern& nodes : walk.nodes) order_from(nodes, is_anchored ? walk.node : nullptr);
  }

  double rows_for(const ExprPtr& leaf) {
    if (!is_variable(leaf) || is_among(leaf, fixed_)) return 0;
    return rows_with({leaf}, {steps_and_filters(*level_), level_->outer, outer_rows(*level_)}, estimator_);
  }

  Estimator estimator_;
  Variables bound_;
  Variables fixed_;
  Level* level_ = nullptr;
};

}  // namespace

QueryPtr order_steps(const QueryPtr& query, Context& context) { return Orderer(context).map(query); }

}  // namespace rqlstore::planner::rewrite
