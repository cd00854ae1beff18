// Triple patterns and property paths.
#include <fmt/core.h>

#include <algorithm>

#include "planner/sparql/translator.h"
#include "types/utf8.h"
#include "types/vocabulary.h"

namespace rqlstore::planner::from_sparql {

void Translator::add_triples(Solutions& solutions, const std::vector<TriplePattern>& triples, size_t block) {
  for (const TriplePattern& triple : triples) {
    for (const Slot* slot : {&triple.subject, &triple.object}) {
      if (slot->sort != Slot::Sort::kBlank || blank_blocks_.emplace(slot->text, block).first->second == block)
        continue;
      throw misuse(*slot->node, fmt::format("blank node {} is also used in another basic graph pattern",
                                            utf8::excerpt(slot->text)));
    }
    if (triple.predicate.sort >= Slot::Sort::kPath) continue;
    const ExprPtr subject = operand(solutions, triple.subject, Type::resource(), true);
    const ExprPtr predicate = triple.predicate.sort == Slot::Sort::kConstant
                                  ? entry_or_constant(Hierarchy::kProperty, triple.predicate.text)
                                  : operand(solutions, triple.predicate, Type::resource(), false);
    const ExprPtr object = operand(solutions, triple.object, object_type(predicate), true);
    add_link(solutions.pattern, subject, predicate, object);
  }
  // These come last, when more is known of their ends.
  for (const TriplePattern& triple : triples) {
    if (triple.predicate.sort == Slot::Sort::kSearch) add_search(solutions, triple);
  }
  for (const TriplePattern& triple : triples) {
    if (triple.predicate.sort == Slot::Sort::kPath) add_path(solutions, triple);
  }
  for (const TriplePattern& triple : triples) {
    if (triple.predicate.sort == Slot::Sort::kListMember) add_list_member(solutions, triple);
  }
  solutions.seed = nullptr;
}

ExprPtr Translator::entry_or_constant(Hierarchy hierarchy, const std::string& encoded) {
  const Entry* entry = decode(encoded).is_literal() ? nullptr : schema_.find(hierarchy, encoded);
  return entry ? make_constant(*entry) : constant(encoded);
}

Type Translator::object_type(const ExprPtr& predicate) {
  const Entry* entry = schema_.find(Hierarchy::kProperty, *predicate);
  if (predicate->op != Op::kConstant) return either(schema_.any_object_type(), Type::resource());
  if (!entry)
    return {.is_of_nothing =
                !predicate->text.starts_with(RQLSTORE_SESAME) && list_function_of(predicate->text).empty()};
  Type type = schema_.object_type(*entry, !shows_hierarchy_);
  if (links_hierarchy(entry->uri)) type.kinds = schema_.extent(*entry, false).kinds | xsd::kResource;
  return type;
}

// Takes the narrowest step that will do, so that a basic graph pattern gets the SQL that RQL's paths get.
void Translator::add_link(Pattern& pattern, const ExprPtr& subject, const ExprPtr& predicate,
                          const ExprPtr& object) {
  const bool direct = !shows_hierarchy_;
  const Graphs& graphs = context_.graphs;
  const bool is_named = predicate->op == Op::kConstant;
  // What the store has statements of is data, whatever its name.
  if (is_named && predicate->id == 0) {
    if (add_direct_link(pattern, subject, *predicate, object)) return;
    if (list_function_of(predicate->text) == "member") return add_members(pattern, subject, nullptr, object);
    warn_if_foreign(*predicate);
    warn_if_misspelled(Hierarchy::kProperty, predicate->text);
  }
  if (is_named && predicate->text == vocabulary::kType && object->op == Op::kConstant &&
      object->type.is_resource()) {
    warn_if_misspelled(Hierarchy::kClass, object->text);
    const Entry* type = schema_.find(Hierarchy::kProperty, *predicate);
    if ((schema_.extent(*type, direct).kinds & xsd::kResource) == 0) {
      pattern.push_back(
          {step::Instance{direct, graphs}, {subject, entry_or_constant(Hierarchy::kClass, object->text)}});
      return;
    }
  }
  if (is_named && (direct || !links_hierarchy(predicate->text))) {
    pattern.push_back({step::Triple{direct, false, graphs}, {subject, predicate, object}});
  } else {
    pattern.push_back({step::Statement{direct, graphs}, {subject, predicate, object}});
  }
}

// The types hold where the path takes a step.
Translator::PathType Translator::type_of(const Node& path) {
  schema_.catalog().check_interrupts();
  if (path.kind == Kind::kNegated) {
    const Type any = either(schema_.any_object_type(), Type::resource());
    return {any, any, false};
  }
  if (path.children.empty())
    return {Type::resource(), object_type(entry_or_constant(Hierarchy::kProperty, names_.iri(path))), false};
  PathType type = type_of(path[0]);
  if (path.kind == Kind::kInverse) std::swap(type.subject, type.object);
  if (path.kind == Kind::kRepeat) type.may_be_empty |= path.text != "+";
  for (size_t i = 1; i < path.children.size(); ++i) {
    const PathType next = type_of(path[i]);
    const bool is_choice = path.kind == Kind::kAlternative;
    if (is_choice || type.may_be_empty) type.subject = either(type.subject, next.subject);
    type.object = is_choice || next.may_be_empty ? either(type.object, next.object) : next.object;
    type.may_be_empty =
        is_choice ? type.may_be_empty || next.may_be_empty : type.may_be_empty && next.may_be_empty;
  }
  return type;
}

void Translator::add_path(Solutions& solutions, const TriplePattern& triple) {
  const Node& path = *triple.predicate.node;
  const PathType type = type_of(path);
  const auto known_type = [&](const Slot& slot) {
    if (slot.sort == Slot::Sort::kConstant) return constant(slot.text)->type;
    const Binding* known = shared(solutions, slot.text);
    return known ? known->expr->type : either(schema_.any_object_type(), Type::resource());
  };
  const auto is_anchor = [&](const Slot& slot) {
    if (slot.sort == Slot::Sort::kConstant) return true;
    const Binding* known = shared(solutions, slot.text);
    const auto outer = context_.substituted->find(slot.text);
    return (known && known->node_of == context_.graph_number) ||
           (outer != context_.substituted->end() && outer->second.is_certain);
  };
  const Type subject_type =
      type.may_be_empty ? either(type.subject, known_type(triple.object)) : type.subject;
  const Type object_type = type.may_be_empty ? either(type.object, known_type(triple.subject)) : type.object;
  End subject{nullptr, is_anchor(triple.subject)};
  End object{nullptr, is_anchor(triple.object)};
  const auto end = [&](const Slot& slot, const Type& end_type) {
    return slot.sort == Slot::Sort::kConstant ? entry_or_constant(Hierarchy::kClass, slot.text)
                                              : operand(solutions, slot, end_type, !type.may_be_empty);
  };
  subject.expr = end(triple.subject, subject_type);
  object.expr = end(triple.object, object_type);
  add_path(solutions.pattern, path, subject, object);
}

void Translator::add_path(Pattern& pattern, const Node& path, const End& subject, const End& object) {
  switch (path.kind) {
    case Kind::kInverse:
      return add_path(pattern, path[0], object, subject);
    case Kind::kNegated:
      return add_negated(pattern, path, subject.expr, object.expr);
    case Kind::kSequence: {
      End from = subject;
      for (size_t i = 0; i + 1 < path.children.size(); ++i) {
        const PathType before = type_of(path[i]);
        const PathType after = type_of(path[i + 1]);
        const Type type = !before.may_be_empty ? before.object : !after.may_be_empty ? after.subject : Type{};
        const End middle{new_variable("node", type), !before.may_be_empty || !after.may_be_empty};
        add_path(pattern, path[i], from, middle);
        from = middle;
      }
      return add_path(pattern, *path.children.back(), from, object);
    }
    case Kind::kAlternative: {
      step::Either either{{}, context_.graphs};
      for (const Node* branch : path.children)
        add_path(either.branches.emplace_back(), *branch, subject, object);
      return pattern.push_back({std::move(either), {subject.expr, object.expr}});
    }
    case Kind::kRepeat: {
      const PathType type = type_of(path);
      // Within the walk, a hop of no steps may start from any term.
      const Type node = type_of(path[0]).may_be_empty ? Type{} : either(type.subject, type.object);
      step::Walk walk{.hop = {},
                      .from = new_variable("from", node),
                      .to = new_variable("to", node),
                      .repeats = path.text != "?",
                      .reflexive = type.may_be_empty,
                      .needs_node = !subject.is_anchor && !object.is_anchor,
                      .statements = {!shows_hierarchy_, context_.graphs},
                      .first_hop = {}};
      add_path(walk.hop, path[0], {walk.from, !walk.needs_node}, {walk.to, !walk.needs_node});
      return pattern.push_back({std::move(walk), {subject.expr, object.expr}});
    }
    default:
      return add_link(pattern, subject.expr, entry_or_constant(Hierarchy::kProperty, names_.iri(path)),
                      object.expr);
  }
}

void Translator::add_negated(Pattern& pattern, const Node& path, const ExprPtr& subject,
                             const ExprPtr& object) {
  step::Either either{{}, context_.graphs};
  for (const bool is_inverse : {false, true}) {
    const ExprPtr predicate = new_variable("predicate", Type::resource());
    Pattern branch;
    for (const Node* member : path.children) {
      if ((member->kind == Kind::kInverse) != is_inverse) continue;
      const ExprPtr excluded =
          entry_or_constant(Hierarchy::kProperty, names_.iri(is_inverse ? (*member)[0] : *member));
      branch.push_back(filter(make_condition(Op::kDifferentTerm, {predicate, excluded})));
    }
    if (branch.empty() && (is_inverse || !path.children.empty())) continue;
    add_link(branch, is_inverse ? object : subject, predicate, is_inverse ? subject : object);
    either.branches.push_back(std::move(branch));
  }
  pattern.push_back({std::move(either), {subject, object}});
}

}  // namespace rqlstore::planner::from_sparql
