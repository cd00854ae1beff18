// Data paths.
#include <fmt/core.h>

#include "planner/rql/translator.h"
#include "types/utf8.h"

namespace rqlstore::planner::from_rql {
namespace {

using List = step::Listed::List;
using rql::kEnd;
using rql::kLabel;
using rql::kStart;

const Node& bare_label(const Node& step) {
  return step[kLabel].kind == Kind::kDirect ? step[kLabel][0] : step[kLabel];
}

// One with class variables or restrictions, but no data variable. A lone @P lists the properties.
bool is_schema_path(const Node& path) {
  bool has_class = false;
  for (const Node* step : path.children) {
    has_class |= is_class_variable(bare_label(*step));
    for (const Node* endpoint : {step->children[kStart], step->children[kEnd]}) {
      if (endpoint && endpoint->children[0]) return false;
      has_class |= endpoint != nullptr && endpoint->children[1] != nullptr;
    }
  }
  const Node& first = path[0];
  return has_class || (path.children.size() == 1 && !first.children[kStart] && !first.children[kEnd] &&
                       bare_label(first).kind == Kind::kPropertyVariable);
}

}  // namespace

void Translator::path(const Node& path, Pattern& pattern, std::vector<SortKey>* order) {
  if (is_schema_path(path)) return schema_path(path, pattern);
  ExprPtr current;
  for (const Node* step : path.children) {
    const Label along = label(*step, pattern, false);
    const Node* end = step->children[kEnd];
    if (along.sort == Label::Sort::kProperty) {
      current = property_step(*step, along, current, pattern);
    } else if (along.sort == Label::Sort::kCollection) {
      current = collection_step(*step, path.children.size() == 1, current, pattern, order).expr;
    } else {
      const Entry* entry = schema_.find(Hierarchy::kClass, *along.expr);
      current = attach(end, current, entry ? schema_.instance_type(*entry) : Type::resource(), pattern);
      pattern.push_back(instance_step(along.direct, current, along.expr));
      const ExprPtr cls = restrict(end, {current}, pattern);
      if (cls && is_class_variable((*end)[1]) && !views_.query_of(*along.expr))
        pattern.push_back(filter(subsumption(Hierarchy::kClass, cls, along.expr, false)));
    }
  }
}

Translator::Label Translator::label(const Node& step, Pattern& pattern, bool in_schema_path) {
  const Node& node = bare_label(step);
  const bool needs_property = step.children[kStart] != nullptr || !step.text.empty();
  const Hierarchy preferred = needs_property ? Hierarchy::kProperty : Hierarchy::kClass;
  Label result{Label::Sort::kCollection, nullptr, step[kLabel].kind == Kind::kDirect};
  if (is_variable_form(node) && node.kind != Kind::kName) {
    result.expr = label_variable(node, pattern, in_schema_path || is_class_variable(node));
    result.direct = result.is_variable = true;
  } else if (is_list(node) && !needs_property) {
    return result;
  } else if (find_variable(node) || node.kind == Kind::kParameter) {
    result.expr = value(node).expr;
  } else if (is_name(node) && (needs_property || !names_.builtin_collection(node))) {
    const Entry* entry = names_.find(node, preferred);
    if (!entry && needs_property) throw names_.unknown(node);
    if (entry) result.expr = make_constant(*entry);
  }
  if (result.expr) {
    const Type& type = result.expr->type;
    if (needs_property &&
        (type.role == Hierarchy::kClass || (type.is_certain && (type.kinds & xsd::kResource) == 0))) {
      throw mismatch(node, fmt::format("{} is {}, and only a property leads from one node to another",
                                       quoted(node), type.describe()));
    }
    if (const Entry* entry = needs_property ? schema_.find(Hierarchy::kProperty, *result.expr) : nullptr)
      remark_on_class_node(step, *entry);
    if (type.role || needs_property) {
      result.sort = type.role == Hierarchy::kClass ? Label::Sort::kClass : Label::Sort::kProperty;
    }
  }
  if (!step.text.empty() && (result.sort != Label::Sort::kProperty || in_schema_path)) {
    throw mismatch(node, fmt::format("\"{}\" can only follow a property in a data path", step.text));
  }
  return result;
}

// {$C}rdfs:label{L} looks as if it asked for the labels of classes.
void Translator::remark_on_class_node(const Node& step, const Entry& property) {
  const Node* start = step.children[kStart];
  const Node* cls = start && !start->children[0] && start->text.empty() ? start->children[1] : nullptr;
  if (!cls || property.id == 0 || !schema_.catalog().describes_classes(property)) return;
  const std::string name = utf8::excerpt(cls->text.substr(cls->text.find_first_not_of('$')));
  schema_.remark(
      {fmt::format("{{{}}} before {} stands for the class of a subject, and not for the subject",
                   utf8::excerpt(cls->text), quoted(bare_label(step))),
       fmt::format("For what is said of classes themselves, write {{{0}}}, with Class{{{0}}} if need be.",
                   name)});
}

// $C, $$C or @P, which the path binds if nothing has yet.
ExprPtr Translator::label_variable(const Node& variable, Pattern& pattern, bool must_be_listed) {
  const Hierarchy hierarchy =
      variable.kind == Kind::kPropertyVariable ? Hierarchy::kProperty : Hierarchy::kClass;
  const Value* known = find_variable(variable);
  ExprPtr expr = known ? known->expr : new_variable(column_name(variable), Type::member_of(hierarchy));
  if (!known) scope_->variables[variable.text] = {expr};
  if (must_be_listed) {
    pattern.push_back({step::Listed{hierarchy, variable.kind == Kind::kTypeVariable ? List::kOwnOrLiteralTypes
                                                                                    : List::kOwn},
                       {expr}});
  }
  return expr;
}

Type Translator::object_type(const ExprPtr& property, bool direct) {
  if (const QueryPtr view = views_.query_of(*property)) return view->fields.back().type;
  const Entry* entry = schema_.find(Hierarchy::kProperty, *property);
  return entry ? schema_.object_type(*entry, direct) : schema_.any_object_type();
}

Step Translator::instance_step(bool direct, const ExprPtr& resource, const ExprPtr& cls) {
  if (const QueryPtr view = views_.query_of(*cls)) return {step::Subquery{view}, {resource}};
  return {step::Instance{direct}, {resource, cls}};
}

// Returns the object's direct property, if the range under which it is read can differ from row to row.
ExprPtr Translator::add_triple(step::Triple triple, std::vector<ExprPtr> operands, Pattern& pattern) {
  if (const QueryPtr view = views_.query_of(*operands[1])) {
    pattern.push_back({step::Subquery{view}, {operands[0], operands[2]}});
    return nullptr;
  }
  const Entry* entry = schema_.find(Hierarchy::kProperty, *operands[1]);
  const uint32_t kinds = object_type(operands[1], triple.direct).kinds;
  ExprPtr stated_by;
  if (!entry && triple.direct) {
    stated_by = operands[1];
  } else if (!triple.direct && (kinds & kinds::kUntyped & ~xsd::kUntypedText) != 0 &&
             (!entry || schema_.has_rows_below(*entry))) {
    Expr variable = *new_variable("property", Type::member_of(Hierarchy::kProperty));
    variable.is_auxiliary = true;
    stated_by = operands.emplace_back(make_expr(std::move(variable)));
  }
  pattern.push_back({triple, std::move(operands)});
  return stated_by;
}

ExprPtr Translator::property_step(const Node& step, const Label& label, const ExprPtr& start,
                                  Pattern& pattern) {
  const Entry* entry = schema_.find(Hierarchy::kProperty, *label.expr);
  const ExprPtr subject =
      attach(step.children[kStart], start, entry ? schema_.subject_type(*entry) : Type::resource(), pattern);
  const Node* end = step.children[kEnd];
  const Node* member = end ? end->children[0] : nullptr;
  const bool is_new = member != nullptr && is_variable_form(*member) && find_variable(*member) == nullptr;
  Type type = object_type(label.expr, label.direct);
  if (step.text == "*") type = either(type, Type::resource());
  Value object{attach(end, nullptr, type, pattern)};
  if (step.text.empty()) {
    object.stated_by =
        add_triple({label.direct, label.is_variable}, {subject, label.expr, object.expr}, pattern);
    if (is_new) scope_->variables[member->text].stated_by = object.stated_by;
  } else {
    if (label.is_variable) label_variable(bare_label(step), pattern, true);
    pattern.push_back({step::Closure{label.direct, step.text == "*", views_.query_of(*label.expr)},
                       {subject, label.expr, object.expr}});
  }
  restrict_end(step.children[kStart], {subject}, label.expr, step::End::kDomain, pattern);
  restrict_end(end, object, label.expr, step::End::kRange, pattern);
  return object.expr;
}

// A collection of pairs leads from node to node like a property, unless it stands alone with only its end.
Value Translator::collection_step(const Node& step, bool is_alone, const ExprPtr& start, Pattern& pattern,
                                  std::vector<SortKey>* order) {
  Value member = simplified(member_of(collection(step[kLabel]), pattern, order), pattern);
  const Node* first = step.children[kStart];
  const Node* end = step.children[kEnd];
  if (first || (member.is_tuple() && !is_alone)) {
    if (member.members.size() != 2 || member.members[0].is_tuple() || member.members[1].is_tuple()) {
      throw mismatch(step[kLabel], "only a property or a collection of pairs leads from one node to another");
    }
    const std::vector<Value> pair = std::move(member.members);
    if (start) pattern.push_back(filter(make_condition(Op::kSameTerm, {start, pair[0].expr})));
    if (first && first->children[0]) bind((*first)[0], pair[0], pattern);
    restrict(first, pair[0], pattern);
    member = pair[1];
  } else if (start) {
    pattern.push_back(filter(make_condition(Op::kSameTerm, {start, member.expr})));
  }
  if (end && end->text.empty() && end->children[1]) {
    bind((*end)[1], member, pattern);
    return member;
  }
  if (end && end->children[0]) bind((*end)[0], member, pattern);
  restrict(end, member, pattern);
  return member;
}

// The operand for a node of a path. `current` is where the path has got to, or null at a new node.
ExprPtr Translator::attach(const Node* endpoint, const ExprPtr& current, const Type& type, Pattern& pattern) {
  const Node* member = endpoint ? endpoint->children[0] : nullptr;
  if (!member) return current ? current : new_variable("node", type);
  if (current) {
    bind(*member, {with_type(current, both(current->type, type))}, pattern);
    return current;
  }
  if (is_variable_form(*member) && !find_variable(*member)) {
    ExprPtr variable = new_variable(column_name(*member), type);
    declare(*member, {variable}, pattern);
    return variable;
  }
  ExprPtr known = scalar(*member, "a node of a path");
  const auto local = scope_->variables.find(member->text);
  if (is_variable_form(*member) && local != scope_->variables.end() && !scope_->in_optional) {
    local->second.expr = with_type(known, both(known->type, type));
  }
  return known;
}

void Translator::bind(const Node& member, const Value& value, Pattern& pattern) {
  if (is_variable_form(member) && !find_variable(member)) return declare(member, value, pattern);
  pattern.push_back(filter(make_condition(Op::kSameTerm, {cell(this->value(member)), cell(value)})));
}

}  // namespace rqlstore::planner::from_rql
