
#include "planner/rewrite/rules.h"

namespace rqlstore::planner::rewrite {
namespace {

// Looking a subject's triples up costs about as much as probing this many tables.
constexpr size_t kMostProbes = 8;

// The one step of a branch that is a link along a named property, from the subject to the object.
const Step* link_in(const Pattern& branch, const ExprPtr& subject, const ExprPtr& object) {
  if (branch.size() != 1 || (!branch[0].as<step::Triple>() && !branch[0].as<step::Statement>()))
    return nullptr;
  const std::vector<ExprPtr>& operands = branch[0].operands;
  const bool is_link = is_same_variable(operands[0], subject) && operands[1]->op == Op::kConstant &&
                       is_same_variable(operands[2], object);
  return is_link ? branch.data() : nullptr;
}

void add_branches(const step::Either& either, std::vector<Pattern>& branches) {
  for (const Pattern& branch : either.branches) {
    const auto* inner = branch.size() == 1 ? branch[0].as<step::Either>() : nullptr;
    inner != nullptr ? add_branches(*inner, branches) : branches.push_back(branch);
  }
}

// A hop is a set of pairs, so it does not matter how often a property is listed.
void merge_links(step::Either& either, const ExprPtr& subject, const ExprPtr& object, Context& context) {
  const ExprPtr predicate = context.variable("predicate", Type::resource());
  std::vector<Pattern> branches;
  add_branches(either, branches);
  std::vector<ExprPtr> ways;
  for (const Pattern& branch : branches) {
    if (const Step* link = link_in(branch, subject, object))
      ways.push_back(make_condition(Op::kSameTerm, {predicate, link->operands[1]}));
  }
  if (ways.size() <= kMostProbes) return;
  either.branches = std::move(branches);
  std::erase_if(either.branches,
                [&](const Pattern& branch) { return link_in(branch, subject, object) != nullptr; });
  const step::Statement any{!context.schema().catalog().shows_hierarchy(), either.graphs};
  either.branches.push_back(
      {{any, {subject, predicate, object}}, filter(make_condition(Op::kOr, std::move(ways)))});
}

}  // namespace

void merge_wide_alternatives(Pattern& pattern, const Variables& /*outer*/, Context& context) {
  for (Step& step : pattern) {
    auto* walk = std::get_if<step::Walk>(&step.what);
    if (walk == nullptr || walk->hop.size() != 1) continue;
    if (auto* either = std::get_if<step::Either>(&walk->hop[0].what))
      merge_links(*either, walk->from, walk->to, context);
  }
}

}  // namespace rqlstore::planner::rewrite
