// The classes in the nodes of data paths: {X;C}, {X;$C} and {X;$$T}.
#include <fmt/core.h>

#include "planner/rql/translator.h"
#include "types/vocabulary.h"

namespace rqlstore::planner::from_rql {

using List = step::Listed::List;

ExprPtr Translator::class_in(const Node& restriction) {
  if (restriction.kind == Kind::kName && !find_variable(restriction) &&
      !names_.find(restriction, Hierarchy::kClass)) {
    throw names_.unknown(restriction);
  }
  ExprPtr cls = identified(scalar(restriction, "a restriction"), Hierarchy::kClass);
  if (is_name(restriction) && !find_variable(restriction) && !cls->type.role)
    throw names_.unknown(restriction);
  if (cls->type.role == Hierarchy::kProperty || (cls->type.is_certain && !cls->type.is_resource())) {
    throw mismatch(restriction, fmt::format("a restriction needs a class, not {}", cls->type.describe()));
  }
  return cls;
}

// Applies the class in {X;C} or {X;$C} to X. Returns it if it must also fit the property.
ExprPtr Translator::restrict(const Node* endpoint, const Value& value, Pattern& pattern) {
  const Node* restriction = endpoint ? endpoint->children[1] : nullptr;
  if (!restriction) return nullptr;
  if (value.is_tuple()) throw mismatch(*restriction, "a tuple has no class");
  if (is_class_variable(*restriction)) {
    ExprPtr cls = label_variable(*restriction, pattern, true);
    pattern.push_back({step::Instance{.direct = true}, {value.expr, cls}});
    return cls;
  }
  ExprPtr cls = class_in(*restriction);
  const Entry* entry = schema_.find(Hierarchy::kClass, *cls);
  if (entry && entry->literal_type) {
    const ExprPtr datatype = make_expr({Op::kDatatype, Type::resource(), {as_read(value)}});
    pattern.push_back(filter(entry->uri == vocabulary::kLiteral
                                 ? make_condition(Op::kIsNotTrue, {make_condition(Op::kIsNull, {datatype})})
                                 : make_condition(Op::kSameTerm, {datatype, cls})));
    return nullptr;
  }
  std::optional<Step> listing =
      find_variable(*restriction) ? std::nullopt : names_.builtin_collection(*restriction);
  if (listing) listing->operands = {value.expr};
  pattern.push_back(listing ? std::move(*listing) : instance_step(false, value.expr, cls));
  // A view need not have a place in the hierarchy.
  return views_.query_of(*cls) ? nullptr : cls;
}

void Translator::restrict_end(const Node* endpoint, const Value& value, const ExprPtr& property,
                              step::End end, Pattern& pattern) {
  const Node* restriction = endpoint ? endpoint->children[1] : nullptr;
  if (!restriction || restriction->kind != Kind::kTypeVariable || value.expr->type.is_resource()) {
    if (const ExprPtr cls = restrict(endpoint, value, pattern))
      pattern.push_back({step::Fits{end}, {property, cls}});
    return;
  }
  // $$T is a direct class of a resource, or the datatype of a literal.
  const Type type = Type::member_of(Hierarchy::kClass);
  const ExprPtr cls = new_variable("class", type);
  const ExprPtr datatype = make_expr({Op::kDatatype, type, {as_read(value)}});
  const Pattern of_resource = {{step::Instance{.direct = true}, {value.expr, cls}},
                               {step::Listed{Hierarchy::kClass, List::kOwn}, {cls}},
                               {step::Fits{end}, {property, cls}}};
  const Pattern of_literal = {
      filter(make_condition(Op::kIsNotTrue, {make_condition(Op::kIsNull, {datatype})}))};
  const SetOperation types{
      SetOperation::Kind::kUnion,
      {query_of({{of_resource}, {{cls}}, {"type"}}), query_of({{of_literal}, {{datatype}}, {"type"}})}};
  bind(*restriction, member_of(over(make_query({types, {{"type", type}}})), pattern), pattern);
}

}  // namespace rqlstore::planner::from_rql
