#include "planner/outer_conditions.h"

namespace rqlstore::planner {

ExprPtr filter_for(const ExprPtr& variable, const OuterCondition& condition) {
  if (variable->op != Op::kVariable || variable->type.is_json) return nullptr;
  const auto parameter = [](const std::string& name, uint32_t kinds) {
    return make_expr({.op = Op::kParameter, .type = Type::certain(kinds), .text = name});
  };
  const bool may_be_resource = (variable->type.kinds & xsd::kResource) != 0;
  // No index knows how a URI starts.
  if (may_be_resource && condition.sort == OuterCondition::Sort::kStart) return nullptr;

  std::vector<ExprPtr> ways;
  if (may_be_resource && !condition.resource.empty())
    ways.push_back(make_condition(Op::kSameTerm, {variable, parameter(condition.resource, xsd::kResource)}));
  if ((variable->type.kinds & kinds::kLiteral) != 0 && !condition.literal.empty()) {
    const ExprPtr literal = parameter(condition.literal, kinds::kLiteral);
    const ExprPtr key = make_condition(Op::kOuterKey, {variable, literal},
                                       static_cast<char>(condition.sort) + condition.symbol);
    ways.push_back(condition.sort == OuterCondition::Sort::kTerm
                       ? make_condition(Op::kAnd, {key, make_condition(Op::kSameTerm, {variable, literal})})
                       : key);
  }
  if (ways.size() <= 1) return ways.empty() ? nullptr : ways[0];
  return make_condition(Op::kOr, std::move(ways));
}

QueryPtr with_outer_conditions(const QueryPtr& query, const Request& request) {
  const auto* original = std::get_if<Select>(&query->what);
  if (request.outer_conditions.empty() || !original || original->limit || original->offset) return query;
  Select select = *original;
  for (const OuterCondition& condition : request.outer_conditions) {
    if (condition.column >= select.outputs.size()) continue;
    if (const ExprPtr test = filter_for(select.outputs[condition.column], condition))
      select.pattern.push_back(filter(test));
  }
  return make_query({std::move(select), query->fields});
}

}  // namespace rqlstore::planner
