#include "planner/federation/lowering.h"

#include "planner/federation/stars.h"
#include "planner/rewrite/mapper.h"
#include "types/vocabulary.h"

namespace rqlstore::planner::federation {

namespace {

using rewrite::Context;
using Relation = step::Below::Relation;

ExprPtr auxiliary(Context& context) {
  Expr variable = *context.variable("direct", Type::resource());
  variable.is_auxiliary = true;
  return make_expr(std::move(variable));
}

// Only the constant matches types, so rdf:type and the properties below it are read apart.
std::vector<Lowered> types_and_below(const Step& step, Context& context) {
  const Graphs& graphs = *step.graphs();
  const std::vector<ExprPtr> triple(step.operands.begin(), step.operands.begin() + 3);
  const std::vector<ExprPtr> columns = rewrite::variables_among(leaves_of({step.what, triple}));
  const ExprPtr lower = context.variable("lower", Type::resource());
  const Pattern below = {{step::Triple{true, false, graphs}, {triple[0], lower, triple[2]}},
                         {step::Below{Hierarchy::kProperty, Relation::kNotSame}, {lower, triple[1]}}};
  const QueryPtr rows =
      make_set(SetOperation::Kind::kUnion,
               {rewrite::as_query({{step::Triple{true, false, graphs}, triple}}, columns, context),
                rewrite::as_query(below, columns, context)});
  std::vector<Lowered> steps = {{{step::Subquery{rows}, columns}}};
  if (step.operands.size() > 3) steps.push_back({{step::Extend{triple[1]}, {step.operands[3]}}});
  return steps;
}

std::vector<Lowered> through_hierarchy(Step step, Context& context) {
  const ExprPtr label = step.operands[1];
  auto* triple = std::get_if<step::Triple>(&step.what);
  const ExprPtr lower = step.operands.size() > 3 ? step.operands[3] : auxiliary(context);
  if (triple == nullptr) {
    std::get<step::Instance>(step.what).direct = true;
  } else if (label->op == Op::kConstant && label->text == vocabulary::kType && !triple->data_only) {
    return types_and_below(step, context);
  } else {
    triple->direct = true;
    step.operands.resize(3);
    if (label->op == Op::kConstant && triple->data_only) {
      if (label->text == vocabulary::kType || is_schema_property(label->text)) return {{std::move(step)}};
      triple->data_only = false;
    }
  }
  const step::Below below{triple ? Hierarchy::kProperty : Hierarchy::kClass, Relation::kOrSame};
  step.operands[1] = lower;
  return {{{below, {lower, label}}}, {std::move(step), true}};
}

QueryPtr pairs_of(const step::Closure& closure, const ExprPtr& property, Context& context) {
  const Entry* entry = context.entry(Hierarchy::kProperty, property);
  const ExprPtr from = context.variable("from", Type::resource());
  const ExprPtr to = context.variable("to", entry ? context.schema().object_type(*entry, closure.direct)
                                                  : context.schema().any_object_type());
  return make_select({{step::Triple{closure.direct}, {from, property, to}}}, {from, to});
}

// Those of RDF's own vocabulary, which has the properties of containers and lists.
QueryPtr memberships(Context& context) {
  const ExprPtr subject = context.variable("container", Type::resource());
  const ExprPtr property = context.variable("property", Type::resource());
  const ExprPtr object = context.variable("member", {});
  const ExprPtr pattern = make_constant(TermView::literal(RQLSTORE_RDF "*"));
  return make_select({{step::Triple{true}, {subject, property, object}},
                      filter(make_condition(Op::kLike, {property, pattern}, "like"))},
                     {subject, property, object});
}

}  // namespace

std::vector<Lowered> lowered(Step step, Context& context) {
  if ((step.as<step::Instance>() || step.as<step::Triple>()) && !can_send(step, context))
    return through_hierarchy(std::move(step), context);
  if (auto* closure = std::get_if<step::Closure>(&step.what); closure != nullptr && !closure->pairs)
    closure->pairs = pairs_of(*closure, step.operands[1], context);
  if (auto* member = std::get_if<step::Member>(&step.what)) member->statements = memberships(context);
  return {{std::move(step)}};
}

}  // namespace rqlstore::planner::federation
