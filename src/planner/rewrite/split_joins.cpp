#include <algorithm>

#include "planner/rewrite/estimates.h"
#include "planner/rewrite/mapper.h"
#include "planner/rewrite/rules.h"

namespace rqlstore::planner::rewrite {
namespace {

// Each split doubles the SQL of the steps that it takes in.
constexpr int kMostSplits = 3;

// The test that SPARQL's join makes where only one side is bound for certain.
struct Compatibility {
  ExprPtr doubtful;
  ExprPtr certain;
  ExprPtr is_same;
  ExprPtr is_unbound;
};

std::optional<Compatibility> compatibility_in(const Step& step) {
  const auto* test = step.as<step::Filter>();
  if (test == nullptr || test->condition->op != Op::kOr || test->condition->arguments.size() != 2)
    return std::nullopt;
  const ExprPtr& same = test->condition->arguments[0];
  const ExprPtr& unbound = test->condition->arguments[1];
  if (same->op != Op::kSameTerm || unbound->op != Op::kIsNull) return std::nullopt;
  for (const size_t side : {0, 1}) {
    const ExprPtr& other = same->arguments[1 - side];
    if (is_same_variable(same->arguments[side], unbound->arguments[0]) && is_variable(other) &&
        !is_same_variable(other, same->arguments[side]))
      return Compatibility{same->arguments[side], other, same, unbound};
  }
  return std::nullopt;
}

bool has_operand_among(const Step& step, const Variables& variables) {
  return std::any_of(step.operands.begin(), step.operands.end(),
                     [&](const ExprPtr& operand) { return is_among(operand, variables); });
}

// Whether the steps can bind the variable with no help but that of the variables known.
bool can_bind(const Pattern& steps, Variable wanted, Variables known, const Variables& local) {
  for (size_t before = SIZE_MAX; known.size() != before && !known.contains(wanted);) {
    before = known.size();
    for (const Step& step : steps) {
      const std::vector<Variable> inputs = inputs_of(step);
      if (std::all_of(inputs.begin(), inputs.end(),
                      [&](Variable input) { return known.contains(input) || !local.contains(input); }))
        add_variables({&step, 1}, known);
    }
  }
  return known.contains(wanted);
}

bool split(Pattern& pattern, size_t at, const Compatibility& join, const Variables& outer, Context& context) {
  const size_t binder = first_binder(pattern, join.certain->variable);
  if (outer.contains(join.certain->variable) || binder == pattern.size() ||
      pattern[binder].as<step::Optional>())
    return false;
  const Segment segment = segment_around(pattern, binder);
  Variables before = outer;
  add_variables(std::span(pattern).first(segment.begin), before);
  Variables local;
  add_variables(pattern, local);

  Pattern inside;
  Pattern rest;
  for (size_t position = segment.begin; position < segment.end; ++position) {
    const Step& step = pattern[position];
    const bool is_inside = has_operand_among(step, {join.certain->variable});
    const bool can_move = step.as<step::Triple>() || step.as<step::Statement>() ||
                          step.as<step::Instance>() || step.as<step::Walk>() || step.as<step::Subquery>();
    if (is_inside && !can_move) return false;
    if (position != at) (is_inside ? inside : rest).push_back(step);
  }
  // The union reads these, so they cannot wait for it.
  std::vector<Variable> needed = {join.doubtful->variable};
  for (const Step& step : inside) {
    for (const Variable input : inputs_of(step)) {
      if (local.contains(input)) needed.push_back(input);
    }
    for (const ExprPtr& graph :
         step.graphs() ? variables_among(step.graphs()->names) : std::vector<ExprPtr>())
      needed.push_back(graph->variable);
  }
  if (!std::all_of(needed.begin(), needed.end(),
                   [&](Variable variable) { return can_bind(rest, variable, before, local); }))
    return false;

  // The union runs for each row, which must be less work than pairing that with all of its rows.
  Estimator estimator(context);
  Variables given = before;
  given.insert(join.certain->variable);
  const bool has_subquery =
      std::any_of(inside.begin(), inside.end(), [](const Step& step) { return step.as<step::Subquery>(); });
  if (has_subquery && estimator.of(inside, given).work > estimator.of(inside, before).rows) return false;

  std::vector<ExprPtr> columns = variables_of(inside);
  std::erase_if(columns, [&](const ExprPtr& variable) {
    return is_among(variable, before) || std::count(needed.begin(), needed.end(), variable->variable) > 0;
  });
  std::vector<QueryPtr> branches;
  for (const ExprPtr& test : {join.is_same, join.is_unbound}) {
    Pattern branch = inside;
    branch.push_back(filter(test));
    branches.push_back(as_query(std::move(branch), columns, context));
  }
  rest.push_back(
      {step::Subquery{make_set(SetOperation::Kind::kUnionAll, std::move(branches))}, std::move(columns)});
  if (at < segment.begin || at >= segment.end) pattern[at] = filter(make_boolean(true));
  const auto place = pattern.erase(pattern.begin() + static_cast<ptrdiff_t>(segment.begin),
                                   pattern.begin() + static_cast<ptrdiff_t>(segment.end));
  pattern.insert(place, rest.begin(), rest.end());
  return true;
}

}  // namespace

void split_joins(Pattern& pattern, const Variables& outer, Context& context) {
  const auto split_one = [&] {
    for (size_t at = 0; at < pattern.size(); ++at) {
      if (const auto join = compatibility_in(pattern[at]); join && split(pattern, at, *join, outer, context))
        return true;
    }
    return false;
  };
  for (int splits = 0; splits < kMostSplits && split_one();) ++splits;
}

}  // namespace rqlstore::planner::rewrite
