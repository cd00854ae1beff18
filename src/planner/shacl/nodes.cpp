#include <algorithm>

#include "planner/shacl/translator.h"
#include "types/vocabulary.h"

// Focus nodes, value nodes, and the instances of classes.
namespace rqlstore::planner::shacl {

namespace {

// Beyond these, a list is joined and not tested member by member.
constexpr size_t kMostTestedTerms = 8;
constexpr size_t kMostTestedClasses = 4;

QueryPtr values_of(const std::vector<ExprPtr>& terms) {
  Values values;
  for (const ExprPtr& term : terms) values.rows.push_back({term});
  return make_query({std::move(values), {{"node", {from_sparql::type_of_any(terms).kinds}}}});
}

QueryPtr distinct(const QueryPtr& query) {
  return make_query({Group{query, query->fields.size()}, query->fields});
}

std::vector<std::string> target_nodes(const Shape& shape) {
  std::vector<std::string> nodes;
  for (const Target& target : shape.targets) {
    if (target.sort == Target::Sort::kNode) nodes.push_back(target.term);
  }
  return nodes;
}

std::vector<ExprPtr> constants(const std::vector<std::string>& terms) {
  std::vector<ExprPtr> all;
  std::ranges::transform(terms, std::back_inserter(all), constant);
  return all;
}

}  // namespace

std::vector<ExprPtr> Translator::join(Pattern& pattern, const QueryPtr& query) {
  Step step{step::Subquery{query}};
  for (const Field& field : query->fields) step.operands.push_back(variable(field.name, field.type));
  pattern.push_back(step);
  return step.operands;
}

ExprPtr Translator::add_focus(Pattern& pattern, const Shape& shape, Focus focus) {
  if (focus != Focus::kTargets) {
    const Type type{request_.parameters.at(kListName).member_kinds};
    ExprPtr node = variable("focus", type);
    pattern.push_back(
        {step::Extend{make_expr({.op = Op::kParameter, .type = type, .text = kListName}), true, true},
         {node}});
    if (focus == Focus::kListedTargets) pattern.push_back(filter(is_target(shape, node)));
    return node;
  }
  if (shape.targets.size() == 1 && shape.targets[0].sort == Target::Sort::kClass) {
    if (const std::vector<const Entry*> classes = classes_with_rows(shape.targets[0].term);
        classes.size() <= 1) {
      ExprPtr node = variable("focus", Type::resource());
      std::ranges::move(instance_steps(classes, node), std::back_inserter(pattern));
      return node;
    }
  }
  std::vector<QueryPtr> parts;
  if (const std::vector<std::string> nodes = target_nodes(shape); !nodes.empty())
    parts.push_back(values_of(constants(nodes)));
  for (const Target& target : shape.targets) {
    if (target.sort != Target::Sort::kNode) parts.push_back(nodes_of(target));
  }
  uint32_t kinds = 0;
  for (const QueryPtr& part : parts) kinds |= part->fields[0].type.kinds;
  const QueryPtr all = make_set(SetOperation::Kind::kUnionAll, std::move(parts));
  return join(pattern, distinct(make_query({all->what, {{"focus", {kinds}}}})))[0];
}

QueryPtr Translator::nodes_of(const Target& target) {
  const ExprPtr subject = variable("subject", Type::resource());
  Pattern pattern;
  if (target.sort != Target::Sort::kClass) {
    const ExprPtr object = add_objects(pattern, target.term, subject);
    return make_select(std::move(pattern), {target.sort == Target::Sort::kSubjectsOf ? subject : object});
  }
  const std::vector<const Entry*> classes = classes_with_rows(target.term);
  if (classes.size() <= 1 || classes.size() > kMostTestedClasses * 16)
    return make_select(instance_steps(classes, subject), {subject});
  std::vector<QueryPtr> parts;
  for (const Entry* cls : classes) {
    const ExprPtr instance = variable("instance", Type::resource());
    parts.push_back(make_select(instance_steps({cls}, instance), {instance}));
  }
  return make_set(SetOperation::Kind::kUnionAll, std::move(parts));
}

ExprPtr Translator::is_target(const Shape& shape, const ExprPtr& node) {
  std::vector<ExprPtr> ways = {is_one_of(target_nodes(shape), node)};
  for (const Target& target : shape.targets) {
    if (target.sort == Target::Sort::kClass) ways.push_back(is_instance(target.term, node));
    if (target.sort <= Target::Sort::kClass) continue;
    Pattern pattern;
    add_objects(pattern, target.term, node, target.sort == Target::Sort::kObjectsOf);
    ways.push_back(has_solution(std::move(pattern)));
  }
  return any_of(std::move(ways));
}

// A value counts once, however many ways lead to it.
ExprPtr Translator::add_values(Pattern& pattern, const Shape& shape, const ExprPtr& focus) {
  if (shape.path == nullptr) return focus;
  const Path& bare = shape.path->kind == sparql::Kind::kInverse ? (*shape.path)[0] : *shape.path;
  if (bare.kind == sparql::Kind::kIri) return add_objects(pattern, bare.text, focus, &bare != shape.path);
  Pattern ways;
  const ExprPtr value = sparql_.follow(ways, *shape.path, focus);
  return join(pattern, distinct(make_select(std::move(ways), {value})))[0];
}

ExprPtr Translator::add_objects(Pattern& pattern, const std::string& predicate, const ExprPtr& node,
                                bool is_backward) {
  const Entry* entry = schema_.find(Hierarchy::kProperty, predicate);
  if (predicate != vocabulary::kType && (entry == nullptr || schema_.extent(*entry, true).scans.empty()))
    pattern.push_back(filter(make_boolean(false)));
  Path path;
  path.kind = sparql::Kind::kIri;
  path.text = predicate;
  return sparql_.follow(pattern, path, node, is_backward);
}

// The store's own hierarchy will not do, since it has the links of all graphs.
std::vector<const Entry*> Translator::classes_with_rows(const std::string& cls) {
  std::vector<const Entry*> classes;
  for (const std::string& uri : classes_below(cls, data_.subclasses)) {
    const Entry* entry = schema_.find(Hierarchy::kClass, uri);
    if (entry != nullptr && !schema_.extent(*entry, true).scans.empty()) classes.push_back(entry);
  }
  return classes;
}

Pattern Translator::instance_steps(const std::vector<const Entry*>& classes, const ExprPtr& node) {
  if (classes.empty())
    return {{step::Extend{make_expr({Op::kNull, Type::resource()})}, {node}}, filter(make_boolean(false))};
  std::vector<ExprPtr> names;
  names.reserve(classes.size());
  for (const Entry* cls : classes) names.push_back(make_constant(*cls));
  Pattern pattern;
  const ExprPtr cls = names.size() == 1 ? names[0] : join(pattern, values_of(names))[0];
  pattern.push_back({step::Instance{true, data_.graphs}, {node, cls}});
  return pattern;
}

ExprPtr Translator::is_instance(const std::string& cls, const ExprPtr& node) {
  if (node->type.is_literal()) return make_boolean(false);
  const std::vector<const Entry*> classes = classes_with_rows(cls);
  if (classes.size() > kMostTestedClasses) return has_solution(instance_steps(classes, node));
  std::vector<ExprPtr> ways;
  ways.reserve(classes.size());
  for (const Entry* each : classes) ways.push_back(has_solution(instance_steps({each}, node)));
  return any_of(std::move(ways));
}

ExprPtr Translator::is_one_of(const std::vector<std::string>& terms, const ExprPtr& node) {
  if (terms.size() > kMostTestedTerms)
    return make_exists({{step::Subquery{values_of(constants(terms))}, {node}}});
  std::vector<ExprPtr> ways;
  ways.reserve(terms.size());
  for (const std::string& term : terms) ways.push_back(make_condition(Op::kSameTerm, {node, constant(term)}));
  return any_of(std::move(ways));
}

}  // namespace rqlstore::planner::shacl
