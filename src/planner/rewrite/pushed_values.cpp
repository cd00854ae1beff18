#include "planner/rewrite/pushed_values.h"

#include <algorithm>

#include "planner/traversal.h"

namespace rqlstore::planner::rewrite {
namespace {

// A branch that is one whole table, which PostgreSQL itself can hash or probe as it sees fit.
bool is_one_table(const QueryPtr& query, Context& context) {
  if (const auto* operation = std::get_if<SetOperation>(&query->what)) {
    return operation->kind == SetOperation::Kind::kUnionAll &&
           std::all_of(operation->operands.begin(), operation->operands.end(),
                       [&](const QueryPtr& operand) { return is_one_table(operand, context); });
  }
  const auto* select = std::get_if<Select>(&query->what);
  if (!select || !passes_filters(*select) || select->pattern.size() != 1) return false;
  const Step& step = select->pattern[0];
  const auto* triple = step.as<step::Triple>();
  if (!triple || triple->graphs.sort != Graphs::Sort::kAll || variables_among(step.operands).size() != 2)
    return false;
  const Entry* property = context.entry(Hierarchy::kProperty, step.operands[1]);
  if (!property) return step.operands[1]->op == Op::kConstant;
  const Extent& extent = context.schema().extent(*property, triple->direct);
  return !extent.may_repeat && (extent.scans.empty() || extent.scans[0].filter == Extent::Filter::kNone);
}

// PostgreSQL merges it into the join around it.
bool is_plain_join(const QueryPtr& query) {
  const auto* select = std::get_if<Select>(&query->what);
  return select && std::all_of(select->pattern.begin(), select->pattern.end(), [](const Step& step) {
           return step.as<step::Filter>() ||
                  (reads_store(step) && !step.as<step::Walk>() && !step.as<step::Closure>());
         });
}

// The rows of a union are numbered where another step repeats solutions, and PostgreSQL then cannot probe it.
bool may_repeat(const Pattern& steps, Context& context) {
  return std::any_of(steps.begin(), steps.end(), [&](const Step& step) {
    const auto* triple = step.as<step::Triple>();
    const auto* instance = step.as<step::Instance>();
    if (!(triple && !triple->direct) && !(instance && !instance->direct && !instance->by_triple_scan))
      return false;
    const Entry* entry = context.entry(triple ? Hierarchy::kProperty : Hierarchy::kClass, step.operands[1]);
    return entry ? context.schema().extent(*entry, false).may_repeat : is_variable(step.operands[1]);
  });
}

struct Traits {
  bool is_correlated = false;
  bool is_volatile = false;
  bool has_anchored_walk = false;
};

Traits traits_of(const Query& query, const Variables& bound) {
  Traits traits;
  traverse(query, {[&](const Expr& expr) {
                     traits.is_correlated |= expr.op == Op::kVariable && bound.contains(expr.variable);
                     traits.is_volatile |=
                         expr.op == Op::kSeed || expr.op == Op::kSqlCall || expr.op == Op::kService;
                   },
                   [&](const Step& step) {
                     const auto* walk = step.as<step::Walk>();
                     traits.has_anchored_walk |= walk && walk->reflexive && !walk->needs_node;
                   }});
  return traits;
}

}  // namespace

std::vector<ExprPtr> known_columns(const Step& step, const Pattern& filters, const Variables& bound) {
  std::vector<ExprPtr> known;
  for (const ExprPtr& operand : step.operands) {
    known.push_back(is_known(operand, bound) ? operand : nullptr);
    for (const Step& test : filters) {
      const std::vector<ExprPtr>* sides = known.back() ? nullptr : equated_by(test);
      for (size_t side = 0; sides && side < 2; ++side) {
        if (is_same_variable((*sides)[side], operand) && is_known((*sides)[1 - side], bound))
          known.back() = (*sides)[1 - side];
      }
    }
    if (known.back() && (known.back()->type.is_json || operand->type.is_json)) known.back() = nullptr;
  }
  return known;
}

double rows_with(const std::vector<ExprPtr>& leaves, const Surroundings& around, Estimator& estimator) {
  Variables reached;
  for (const ExprPtr& leaf : leaves) {
    if (leaf && is_variable(leaf)) reached.insert(leaf->variable);
  }
  Pattern related;
  std::vector<bool> is_taken(around.steps.size());
  for (size_t before = SIZE_MAX; related.size() != std::exchange(before, related.size());) {
    for (size_t i = 0; i < around.steps.size(); ++i) {
      if (is_taken[i]) continue;
      const Step& step = around.steps[i];
      std::vector<Variable> own;
      collect_variables(step, own);
      if (std::none_of(own.begin(), own.end(), [&](Variable variable) { return reached.contains(variable); }))
        continue;
      if (!step.as<step::Filter>() || equated_by(step)) reached.insert(own.begin(), own.end());
      related.push_back(step);
      is_taken[i] = true;
    }
  }
  const bool depends_on_outside = std::any_of(
      reached.begin(), reached.end(), [&](Variable variable) { return around.outer.contains(variable); });
  return std::max(estimator.of(related, around.outer).rows * (depends_on_outside ? around.outer_rows : 1),
                  1.0);
}

bool should_push(const QueryPtr& query, const std::vector<ExprPtr>& known, const Surroundings& around,
                 Estimator& estimator, Context& context) {
  std::vector<bool> is_given;
  is_given.reserve(known.size());
  for (const ExprPtr& leaf : known) is_given.push_back(leaf != nullptr);
  if (std::count(is_given.begin(), is_given.end(), true) == 0 || std::holds_alternative<Values>(query->what))
    return false;
  Variables bound = around.outer;
  add_variables(around.steps, bound);
  const Traits traits = traits_of(*query, bound);
  // A path of no steps joins a given term to itself, whether or not the graph has it.
  if (traits.has_anchored_walk && !traits.is_volatile) return true;
  if (!context.uses(kPushedValues) || traits.is_volatile) return false;
  if (traits.is_correlated || std::all_of(known.begin(), known.end(),
                                          [](const ExprPtr& leaf) { return !leaf || leaf->is_constant(); }))
    return true;
  if (is_plain_join(query) && passes_filters(std::get<Select>(query->what))) return false;
  if (is_one_table(query, context) && !may_repeat(around.steps, context)) return false;
  const double rows = rows_with(known, around, estimator);
  return rows * estimator.of(query, is_given).work < estimator.of(query, {}).work + rows;
}

QueryPtr pushed(const QueryPtr& query, const std::vector<ExprPtr>& known) {
  Query copy = *query;
  if (auto* select = std::get_if<Select>(&copy.what); select && passes_filters(*select)) {
    for (size_t i = 0; i < std::min(known.size(), select->outputs.size()); ++i) {
      const ExprPtr& output = select->outputs[i];
      if (known[i] && is_variable(output))
        select->pattern.push_back(filter(make_condition(Op::kSameTerm, {output, known[i]})));
    }
  } else if (auto* group = std::get_if<Group>(&copy.what)) {
    group->input =
        pushed(group->input,
               {known.begin(), known.begin() + static_cast<ptrdiff_t>(std::min(group->keys, known.size()))});
  } else if (auto* operation = std::get_if<SetOperation>(&copy.what)) {
    for (QueryPtr& operand : operation->operands) operand = pushed(operand, known);
  }
  return make_query(std::move(copy));
}

}  // namespace rqlstore::planner::rewrite
