#include "planner/rewrite/rules.h"
#include "planner/traversal.h"

namespace rqlstore::planner::rewrite {
namespace {

bool has_variable(const ExprPtr& expr) {
  std::vector<Variable> variables;
  collect_variables(*expr, variables);
  return !variables.empty();
}

}  // namespace

void key_value_joins(Pattern& pattern, const Variables& /*outer*/, Context& /*context*/) {
  Pattern keys;
  for (const Step& step : pattern) {
    const auto* test = step.as<step::Filter>();
    if (test == nullptr || test->condition->op != Op::kBuiltinTest || test->condition->text != "=") continue;
    const std::vector<ExprPtr>& sides = test->condition->arguments;
    if (has_variable(sides[0]) && has_variable(sides[1]))
      keys.push_back(filter(make_condition(Op::kSameKey, sides)));
  }
  pattern.insert(pattern.end(), keys.begin(), keys.end());
}

}  // namespace rqlstore::planner::rewrite
