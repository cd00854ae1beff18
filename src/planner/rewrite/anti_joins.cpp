#include <algorithm>

#include "planner/rewrite/mapper.h"
#include "planner/rewrite/rules.h"

namespace rqlstore::planner::rewrite {
namespace {

// The position of the Optional that fails exactly where the filter holds, or the pattern's size.
size_t optional_that_must_fail(const Pattern& pattern, const Step& step, const Variables& outer) {
  const auto* test = step.as<step::Filter>();
  if (test == nullptr || test->condition->op != Op::kIsNull) return pattern.size();
  const ExprPtr& tested = test->condition->arguments[0];
  if (!is_variable(tested) || outer.contains(tested->variable)) return pattern.size();
  const size_t position = first_binder(pattern, tested->variable);
  const auto* optional = position < pattern.size() ? pattern[position].as<step::Optional>() : nullptr;
  return optional && is_certain(optional->pattern, tested->variable) ? position : pattern.size();
}

}  // namespace

void make_anti_joins(Pattern& pattern, const Variables& outer, Context& context) {
  for (size_t at = 0; at < pattern.size(); ++at) {
    const size_t position = optional_that_must_fail(pattern, pattern[at], outer);
    if (position == pattern.size()) continue;
    Variables before = outer;
    add_variables(std::span(pattern).first(position), before);
    Pattern inner = pattern[position].as<step::Optional>()->pattern;
    std::vector<ExprPtr> own = variables_of(inner);
    std::erase_if(own, [&](const ExprPtr& variable) { return is_among(variable, before); });
    Variables after;
    add_variables(std::span(pattern).subspan(position + 1), after);
    if (std::any_of(own.begin(), own.end(),
                    [&](const ExprPtr& variable) { return is_among(variable, after); }))
      continue;

    // Outside the test, the Optional's variables are now always null.
    Renaming renaming;
    Pattern nulls;
    for (const ExprPtr& variable : own) {
      renaming[variable->variable] = context.variable_like(*variable);
      nulls.push_back({step::Extend{make_expr({Op::kNull, variable->type})}, {variable}});
    }
    pattern[at] =
        filter(make_condition(Op::kIsNotTrue, {make_exists(renamed(std::move(inner), renaming, context))}));
    const auto place = pattern.erase(pattern.begin() + static_cast<ptrdiff_t>(position));
    pattern.insert(place, nulls.begin(), nulls.end());
    at = 0;
  }
}

}  // namespace rqlstore::planner::rewrite
