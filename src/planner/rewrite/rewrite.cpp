#include "planner/rewrite/rewrite.h"

#include <algorithm>
#include <array>

#include "planner/rewrite/mapper.h"
#include "planner/rewrite/rules.h"

namespace rqlstore::planner::rewrite {
namespace {

struct Rule {
  void (*apply)(Pattern&, const Variables&, Context&);
  std::optional<Rewrite> switch_off = {};
};

constexpr Rule kRules[] = {{make_anti_joins, kAntiJoins},
                           {use_known_constants, kKnownConstants},
                           {key_value_joins, kValueJoins},
                           {merge_wide_alternatives, kWideAlternatives},
                           {lower_alternatives},
                           {split_joins, kSplitJoins},
                           {lower_statements}};

void add_conjuncts(const ExprPtr& condition, Pattern& pattern) {
  if (condition->op != Op::kAnd) return pattern.push_back(filter(condition));
  for (const ExprPtr& conjunct : condition->arguments) add_conjuncts(conjunct, pattern);
}

void split_conjunctions(Pattern& pattern) {
  for (Step& step : std::exchange(pattern, {})) {
    const auto* test = step.as<step::Filter>();
    test ? add_conjuncts(test->condition, pattern) : pattern.push_back(std::move(step));
  }
}

// Applies the rules from the outside in.
class RuleRunner : public Mapper {
 public:
  using Mapper::map;
  using Mapper::Mapper;

  QueryPtr map(const QueryPtr& query) override {
    return map_parts(context_.uses(kDistinctCounts) ? hash_distinct_counts(query) : query);
  }

  void map(Pattern& pattern, const std::vector<ExprPtr*>& beside) override {
    require_few_joins(std::count_if(pattern.begin(), pattern.end(), [](const Step& step) {
      return !step.as<step::Filter>() && !step.as<step::Extend>();
    }));
    split_conjunctions(pattern);
    for (const Rule& rule : kRules) {
      if (!rule.switch_off || context_.uses(*rule.switch_off)) rule.apply(pattern, outer_, context_);
    }

    std::vector<Variable> added;
    const auto bind = [&](const std::vector<ExprPtr>& variables) {
      for (const ExprPtr& variable : variables) {
        if (outer_.insert(variable->variable).second) added.push_back(variable->variable);
      }
    };
    // An Optional sees only what is before it.
    for (Step& step : pattern) {
      if (step.as<step::Optional>()) map_parts(step);
      bind(variables_of({&step, 1}));
      if (const auto* walk = step.as<step::Walk>())
        bind(variables_among(std::array{walk->from, walk->to, walk->node ? walk->node : walk->to}));
    }
    for (Step& step : pattern) {
      if (!step.as<step::Optional>()) map_parts(step);
    }
    for (ExprPtr* expr : beside) *expr = map(*expr);
    for (const Variable variable : added) outer_.erase(variable);
  }

 private:
  Variables outer_;
};

}  // namespace

QueryPtr with_rules_applied(const QueryPtr& query, Context& context) {
  return RuleRunner(context).map(query);
}

QueryPtr rewritten(const QueryPtr& query, Schema& schema, uint32_t rewrites) {
  Context context(schema, rewrites);
  return order_steps(with_rules_applied(query, context), context);
}

}  // namespace rqlstore::planner::rewrite
