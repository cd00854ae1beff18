#include "planner/rewrite/mapper.h"
#include "planner/rewrite/rules.h"

namespace rqlstore::planner::rewrite {

void lower_alternatives(Pattern& pattern, const Variables& /*outer*/, Context& context) {
  for (Step& step : pattern) {
    auto* either = std::get_if<step::Either>(&step.what);
    if (either == nullptr) continue;
    std::vector<ExprPtr> ends = variables_among(step.operands);
    // An end that also names the graph is bound before the union, which then only tests it.
    for (const ExprPtr& graph : either->graphs.names)
      std::erase_if(ends, [&](const ExprPtr& end) { return is_same_variable(end, graph); });
    std::vector<QueryPtr> branches;
    branches.reserve(either->branches.size());
    for (Pattern& branch : either->branches) branches.push_back(as_query(std::move(branch), ends, context));
    step = {step::Subquery{make_set(SetOperation::Kind::kUnionAll, std::move(branches))}, std::move(ends)};
  }
}

}  // namespace rqlstore::planner::rewrite
