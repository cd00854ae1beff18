// insert, delete and replace: one query for the triples that go and come.
#include <fmt/core.h>

#include <array>

#include "planner/rql/translator.h"
#include "planner/rql/update.h"
#include "types/vocabulary.h"

namespace rqlstore::planner::from_rql {
namespace {

using Triple = std::array<ExprPtr, 3>;

ExprPtr uri_constant(std::string_view uri) { return make_constant(TermView::resource(uri)); }

QueryPtr effect_rows(RqlUpdate::Effect effect, Pattern pattern, const Triple& old, const Triple& added) {
  Select select{std::move(pattern), {make_constant(TermView::literal(std::string(1, effect)))}};
  for (const Triple* triple : {&old, &added}) {
    for (const ExprPtr& term : *triple) select.outputs.push_back(term ? term : make_expr({Op::kNull}));
  }
  return make_query({std::move(select), std::vector<Field>(RqlUpdate::kColumns, {"term", {}})});
}

const Node& old_side(const Node& node) { return node.kind == Kind::kReplacement ? node[0] : node; }
const Node& undirected(const Node& node) { return node.kind == Kind::kDirect ? node[0] : node; }

void check_arrows(const Node& action, std::string_view verb) {
  const Node* arrow = action[0].kind == Kind::kReplacement ? &action[0] : nullptr;
  for (const Node* operand : action[1].children)
    arrow = operand->kind == Kind::kReplacement ? operand : arrow;
  if (verb != "replace" && arrow) {
    throw Error(sqlstate::kSyntaxError, fmt::format("\"<-\" belongs in replace, not in {}", verb))
        .at(arrow->offset);
  }
  if (verb == "replace" && !arrow) {
    throw Error(sqlstate::kSyntaxError, "replace needs \"old <- new\" in each action").at(action.offset);
  }
}

// The built-in metaclasses whose instances Class and Property list.
std::vector<std::string_view> with_owl_counterparts(std::string_view uri) {
  if (uri == vocabulary::kClass) return {uri, RQLSTORE_OWL "Class"};
  if (uri != vocabulary::kProperty) return {};
  return {uri, RQLSTORE_OWL "ObjectProperty", RQLSTORE_OWL "DatatypeProperty",
          RQLSTORE_OWL "AnnotationProperty"};
}

}  // namespace

struct Translator::Action {
  // Each part is as the statement has it, and then what replaces it, or null.
  struct Part {
    Value old;
    ExprPtr replacement;
  };
  const Node* node = nullptr;
  Pattern pattern;
  bool direct = false;
  Part label;
  std::vector<Part> operands;

  bool is_of_class() const { return operands.size() == 1; }
  bool is_of_any_resource() const {
    return label.old.expr->op == Op::kConstant && label.old.expr->text == vocabulary::kResource;
  }
};

QueryPtr Translator::translate_change(const Node& change) {
  Scope scope(*this, nullptr);
  Collection rows;
  bind_lists(change, rows.select.pattern);
  if (const Node* paths = change.children[1]) from_clause(*paths, rows.select);
  if (const Node* where = change.children[2]) rows.select.pattern.push_back(filter(condition(*where)));
  rows.select.order.clear();
  SetOperation all{SetOperation::Kind::kUnionAll, {}};
  for (const Node* action : change[0].children) {
    for (QueryPtr& query : rows_of(*action, change.text)) all.operands.push_back(std::move(query));
  }
  std::vector<Field> fields = all.operands[0]->fields;
  Collection effects = over(make_query({std::move(all), std::move(fields)}));
  rows.select.pattern.push_back(std::move(effects.select.pattern[0]));
  effects.select = std::move(rows.select);
  return query_of(std::move(effects));
}

// A full URI or a prefixed name may be new to the store.
ExprPtr Translator::changed_label(const Node& label, size_t arity) {
  const Hierarchy wanted = arity == 1 ? Hierarchy::kClass : Hierarchy::kProperty;
  ExprPtr expr;
  if (is_name(label) && !find_variable(label)) {
    const Entry* entry = names_.find(label, wanted);
    if (!entry && label.kind == Kind::kName) {
      throw names_.unknown(label).with_detail("A new class or property needs a prefix or its whole URI.");
    }
    expr = entry ? make_constant(*entry) : names_.resource(label);
  } else {
    expr = scalar(label, "an action");
  }
  if (views_.query_of(*expr))
    throw mismatch(label, fmt::format("{} is a view, and cannot be changed", quoted(label)));
  const Type& type = expr->type;
  if (type.role.value_or(wanted) != wanted || (type.is_certain && !type.is_resource())) {
    Error error = mismatch(
        label, fmt::format("{} is {}, and {} needs {}", quoted(label), type.describe(),
                           arity == 1 ? "one operand" : "a pair", Type::member_of(wanted).describe()));
    error.hint = "Write Class(resource) or property(subject, object).";
    throw std::move(error);
  }
  return expr;
}

Translator::Action Translator::action_of(const Node& node, std::string_view verb) {
  check_arrows(node, verb);
  const std::vector<const Node*>& operands = node[1].children;
  if (operands.size() > 2)
    throw mismatch(*operands[2], "an action has one operand for a class, or two for a property");
  Action action;
  action.node = &node;
  action.direct = old_side(node[0]).kind == Kind::kDirect;
  action.label.old = {changed_label(undirected(old_side(node[0])), operands.size())};
  if (node[0].kind == Kind::kReplacement)
    action.label.replacement = changed_label(node[0][1], operands.size());
  const auto term = [&](const Node& written, bool is_subject) {
    Value value = some_value(written, action.pattern);
    const Type type = cell(value)->type;
    if (type.is_json || (is_subject && type.is_certain && type.is_literal())) {
      throw mismatch(written, fmt::format("expected {}, not {}", is_subject ? "a resource" : "a single value",
                                          describe(value)));
    }
    return value;
  };
  for (const Node* operand : operands) {
    const bool is_subject = action.operands.empty();
    Action::Part part{term(old_side(*operand), is_subject), nullptr};
    if (operand->kind == Kind::kReplacement) part.replacement = term((*operand)[1], is_subject).expr;
    action.operands.push_back(std::move(part));
  }
  return action;
}

std::vector<QueryPtr> Translator::rows_of(const Node& node, std::string_view verb) {
  Action action = action_of(node, verb);
  const ExprPtr type = uri_constant(vocabulary::kType);
  const ExprPtr& label = action.label.old.expr;
  if (verb == "insert") {
    const ExprPtr& subject = action.operands[0].old.expr;
    const Triple added = action.is_of_class() ? Triple{subject, type, label}
                                              : Triple{subject, label, action.operands[1].old.expr};
    return {effect_rows(RqlUpdate::kInsert, std::move(action.pattern), {}, added)};
  }
  action.operands[0].old = simplified(action.operands[0].old, action.pattern);
  const auto& [resource, new_name] = action.operands[0];
  if (!action.is_of_class() || !(new_name || action.is_of_any_resource()))
    return {matching_rows(std::move(action))};
  if (action.label.replacement)
    throw mismatch(node[0], "an action can reclassify the members of a class, or rename them");

  // Every statement that mentions the resource.
  const ExprPtr x = resource.expr;
  if (!action.is_of_any_resource()) {
    action.pattern.push_back(filter(make_exists({{step::Instance{action.direct}, {x, label}}})));
  }
  std::vector<QueryPtr> queries;
  const auto mentions = [&](Pattern steps, const Triple& old, const ExprPtr& to) {
    steps.insert(steps.begin(), action.pattern.begin(), action.pattern.end());
    queries.push_back(to ? effect_rows(RqlUpdate::kRename, std::move(steps), old, {x, nullptr, to})
                         : effect_rows(RqlUpdate::kDelete, std::move(steps), old, {}));
  };
  // This spares the search of every table for what is no class or property.
  const auto is_in = [&](Hierarchy hierarchy) {
    return filter(make_exists({{step::Below{hierarchy, step::Below::Relation::kOrSame}, {x, x}}}));
  };
  const ExprPtr s = new_variable("subject", Type::resource());
  const ExprPtr p = new_variable("property", Type::member_of(Hierarchy::kProperty));
  const ExprPtr c = new_variable("class", Type::member_of(Hierarchy::kClass));
  const ExprPtr o = new_variable("object", schema_.any_object_type());
  const step::Triple stated{.direct = true};
  const step::Instance typed{.direct = true};
  mentions({{stated, {x, p, o}}}, {x, p, o}, new_name);
  mentions({{typed, {x, c}}}, {x, type, c}, new_name);
  mentions({{stated, {s, p, x}}}, {s, p, x}, new_name);
  mentions({{typed, {s, x}}, is_in(Hierarchy::kClass)}, {s, type, x}, new_name);
  mentions({{stated, {s, x, o}}, is_in(Hierarchy::kProperty)}, {s, x, o}, new_name);
  return queries;
}

// The direct classes through which the resource is in the class's extent.
ExprPtr Translator::matched_class(Action& action) {
  const ExprPtr& label = action.label.old.expr;
  ExprPtr cls = new_variable("class", Type::member_of(Hierarchy::kClass));
  action.pattern.push_back({step::Instance{.direct = true}, {action.operands[0].old.expr, cls}});
  std::vector<ExprPtr> tops = {label};
  for (const std::string_view uri : with_owl_counterparts(label->op == Op::kConstant ? label->text : "")) {
    tops.push_back(identified(uri_constant(uri), Hierarchy::kClass));
  }
  for (ExprPtr& top : tops) {
    top = action.direct ? make_condition(Op::kSameTerm, {cls, top})
                        : subsumption(Hierarchy::kClass, cls, top, false);
  }
  action.pattern.push_back(filter(make_condition(Op::kOr, std::move(tops))));
  return cls;
}

QueryPtr Translator::matching_rows(Action action) {
  Triple old = {action.operands[0].old.expr};
  Triple replacements = {action.operands[0].replacement};
  RqlUpdate::Effect effect = RqlUpdate::kReplace;
  if (action.is_of_class()) {
    old = {old[0], uri_constant(vocabulary::kType), matched_class(action)};
    replacements[2] = action.label.replacement;
  } else {
    const ExprPtr& property = action.label.old.expr;
    const Value& sought = action.operands[1].old;
    old[1] = new_variable("property", Type::member_of(Hierarchy::kProperty));
    old[2] = new_variable("object", object_type(property, action.direct));
    action.pattern.push_back({step::Triple{action.direct}, {old[0], property, old[2], old[1]}});
    // A variable holds one stored term. A written value matches as it would in a condition.
    action.pattern.push_back(filter(sought.expr->op == Op::kVariable
                                        ? make_condition(Op::kSameTerm, {old[2], sought.expr})
                                        : compare("=", {old[2]}, sought, (*action.node)[1][1])));
    replacements[1] = action.label.replacement;
    replacements[2] = action.operands[1].replacement;
    if (!sought.expr || !has_language(*sought.expr)) effect = RqlUpdate::kReplaceText;
  }
  if (replacements == Triple{}) return effect_rows(RqlUpdate::kDelete, std::move(action.pattern), old, {});
  for (size_t i = 0; i < old.size(); ++i) replacements[i] = replacements[i] ? replacements[i] : old[i];
  return effect_rows(effect, std::move(action.pattern), old, replacements);
}

}  // namespace rqlstore::planner::from_rql
