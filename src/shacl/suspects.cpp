#include "shacl/suspects.h"

#include <algorithm>
#include <set>

#include "pg/memory.h"
#include "store/catalogue/dictionary.h"
#include "store/read/uri_cache.h"
#include "types/vocabulary.h"

namespace rqlstore::shacl {

namespace {

using planner::shacl::Component;
using planner::shacl::Path;
using planner::shacl::Target;
using Terms = std::set<std::string>;

// Whether a node that has no values conforms.
bool holds_without_values(const Constraint& constraint) {
  return constraint.tests_each_value() || constraint.component == Component::kMaxCount ||
         constraint.component == Component::kUniqueLang;
}

class Search {
 public:
  Search(const store::Store& store, Plan& plan)
      : store_(store), plan_(plan), dependencies_(plan.dependencies()) {}

  std::vector<Suspects> run(const store::Journal& journal) {
    for (const auto& [key, ends] : journal.changes) {
      for (const Dependencies::Use* use : dependencies_.uses_of(key.uri, key.is_class)) {
        if (key.is_removal ? use->minds_removals : use->minds_additions)
          mark(*use->shape, use->constraint, use->path,
               use->end == Dependencies::End::kAnywhere ? nullptr
               : use->end == Dependencies::End::kObject ? &ends.objects
                                                        : &ends.subjects);
      }
      if (key.is_class || key.uri != vocabulary::kSubClassOf) continue;
      for (const std::string& parent : ends.objects) {
        for (const Dependencies::Use* use : dependencies_.uses_below(parent))
          mark(*use->shape, use->constraint, nullptr, nullptr);
      }
    }
    while (!pending_.empty()) pass_on(plan_.shapes()[pending_.extract(pending_.begin()).value()]);
    std::vector<Suspects> all;
    for (const auto& [number, marks] : marks_) {
      Suspects suspects = narrowed(plan_.shapes()[number], marks);
      if (!suspects.constraints.empty()) all.push_back(std::move(suspects));
    }
    return all;
  }

 private:
  struct Marks {
    // Whether any node may be meant, as one whose conformance has changed and as a new target.
    bool is_any_changed = false;
    bool is_any_new = false;
    Terms changed;
    Terms new_targets;
    std::set<const Constraint*> constraints;
    // What the shapes that refer to it have not been told of.
    Terms untold;
  };

  // The nodes from which the path leads to those given, or without those any node.
  void mark(const Shape& shape, const Constraint* constraint, const Path* path, const Terms* ends) {
    Marks& marks = marks_[shape.number];
    if (constraint == nullptr)
      return ends != nullptr ? marks.new_targets.insert(ends->begin(), ends->end())
                             : void(marks.is_any_new = true);
    marks.constraints.insert(constraint);
    if (marks.is_any_changed) return;
    marks.is_any_changed = ends == nullptr;
    if (ends != nullptr) {
      plan_.follow(store_, shape, Focus::kListed, {ends->begin(), ends->end()}, path, true,
                   [&](std::string_view, std::string_view node) {
                     if (marks.changed.emplace(node).second) marks.untold.emplace(node);
                   });
    }
    if (marks.is_any_changed || !marks.untold.empty()) pending_.insert(shape.number);
  }

  void pass_on(const Shape& shape) {
    pg::check_interrupts();
    const Terms nodes = std::exchange(marks_[shape.number].untold, {});
    for (const auto& [referrer, constraint] : dependencies_.references_to(shape))
      mark(*referrer, constraint, referrer->path, marks_[shape.number].is_any_changed ? nullptr : &nodes);
  }

  // A node's classes and properties, in any graph.
  const Terms& outline_of(const std::string& node) {
    const auto [known, is_new] = outlines_.try_emplace(node);
    const pg::ScratchMemory memory;
    const auto resource =
        is_new && !decode(node).is_literal() ? store::Dictionary(store_, pg::kRead).find(node) : std::nullopt;
    for (const store::outline::Item item :
         resource ? resource->outline : std::vector<store::outline::Item>()) {
      const Datum uri =
          store::cached_uri(store_.relid(store::Shape::kResources), store::outline::id_of(item));
      if (uri != 0) known->second.emplace(pg::bytes_of(uri));
    }
    return known->second;
  }

  bool may_be_target(const Shape& shape, const std::string& node) {
    if (std::ranges::any_of(shape.targets,
                            [](const Target& target) { return target.sort != Target::Sort::kClass; }))
      return true;
    return std::ranges::any_of(
        outline_of(node), [&](const std::string& cls) { return dependencies_.is_target_class(shape, cls); });
  }

  bool may_fail(const Constraint& constraint, const Nodes& nodes) {
    const Shape* property = constraint.component == Component::kProperty ? constraint.shapes[0] : nullptr;
    if (property == nullptr || property->path->kind != sparql::Kind::kIri ||
        property->path->text == vocabulary::kType ||
        !std::ranges::all_of(property->constraints, holds_without_values))
      return true;
    return std::ranges::any_of(
        nodes, [&](const std::string& node) { return outline_of(node).contains(property->path->text); });
  }

  // The dictionary's outlines rule most shapes and properties out, without a query.
  Suspects narrowed(const Shape& shape, const Marks& marks) {
    Suspects suspects{
        &shape, marks.is_any_changed || marks.is_any_new ? Focus::kTargets : Focus::kListedTargets, {}, {}};
    if (shape.targets.empty()) return suspects;
    if (suspects.focus == Focus::kListedTargets) {
      std::ranges::set_union(marks.changed, marks.new_targets, std::back_inserter(suspects.nodes));
      std::erase_if(suspects.nodes, [&](const std::string& node) { return !may_be_target(shape, node); });
      if (suspects.nodes.empty()) return suspects;
    }
    for (const Constraint& constraint : shape.constraints) {
      if ((marks.is_any_new || !marks.new_targets.empty() || marks.constraints.contains(&constraint)) &&
          (suspects.focus == Focus::kTargets || may_fail(constraint, suspects.nodes)))
        suspects.constraints.push_back(&constraint);
    }
    return suspects;
  }

  const store::Store& store_;
  Plan& plan_;
  const Dependencies& dependencies_;
  std::map<size_t, Marks> marks_;
  std::set<size_t> pending_;
  std::unordered_map<std::string, Terms> outlines_;
};

}  // namespace

std::vector<Suspects> suspects_of(const store::Store& store, Plan& plan, const store::Journal& journal) {
  if (!journal.is_incomplete) return Search(store, plan).run(journal);
  std::vector<Suspects> all;
  for (const Shape& shape : plan.shapes()) {
    if (!shape.targets.empty()) all.push_back({&shape, Focus::kTargets, {}, all_constraints(shape)});
  }
  return all;
}

}  // namespace rqlstore::shacl
