#include "planner/shacl/shapes_graph.h"

#include <algorithm>

#include <fmt/format.h>

#include "types/error.h"
#include "types/vocabulary.h"

namespace rqlstore::planner::shacl {

void ShapesGraph::add(std::string_view subject, std::string_view predicate, std::string_view object) {
  if (++size_ > kMostTriples)
    throw Error(sqlstate::kProgramLimitExceeded,
                fmt::format("a graph of shapes cannot have more than {} triples", kMostTriples));
  objects_[std::string(predicate)][std::string(subject)].emplace(object);
}

const ShapesGraph::ByTerm& ShapesGraph::of(std::string_view predicate) const {
  static const ByTerm kNone;
  const auto found = objects_.find(predicate);
  return found == objects_.end() ? kNone : found->second;
}

ShapesGraph::Terms ShapesGraph::objects(const std::string& subject, std::string_view predicate) const {
  const auto found = of(predicate).find(subject);
  return found == of(predicate).end() ? Terms() : Terms(found->second.begin(), found->second.end());
}

ShapesGraph::Terms ShapesGraph::subjects_with(std::string_view predicate) const {
  Terms subjects;
  for (const auto& [subject, objects] : of(predicate)) subjects.push_back(subject);
  return subjects;
}

ShapesGraph::Terms ShapesGraph::instances_of(std::string_view cls) const {
  std::multimap<std::string, std::string> children;
  for (const auto& [child, parents] : of(vocabulary::kSubClassOf)) {
    for (const std::string& parent : parents) children.emplace(parent, child);
  }
  const std::set<std::string> classes = classes_below(std::string(cls), children);
  Terms instances;
  for (const auto& [subject, types] : of(vocabulary::kType)) {
    if (std::ranges::any_of(types, [&](const std::string& type) { return classes.contains(type); }))
      instances.push_back(subject);
  }
  return instances;
}

std::optional<ShapesGraph::Terms> ShapesGraph::list(std::string node) const {
  Terms members;
  while (node != RQLSTORE_RDF "nil") {
    const Terms first = objects(node, RQLSTORE_RDF "first");
    const Terms rest = objects(node, RQLSTORE_RDF "rest");
    if (first.size() != 1 || rest.size() != 1 || members.size() > of(RQLSTORE_RDF "first").size())
      return std::nullopt;
    members.push_back(first[0]);
    node = rest[0];
  }
  return members;
}

std::set<std::string> classes_below(const std::string& cls,
                                    const std::multimap<std::string, std::string>& children) {
  std::set<std::string> found;
  for (std::vector<std::string> pending = {cls}; !pending.empty();) {
    const auto [next, is_new] = found.insert(std::move(pending.back()));
    pending.pop_back();
    if (!is_new) continue;
    for (auto [child, end] = children.equal_range(*next); child != end; ++child)
      pending.push_back(child->second);
  }
  return found;
}

ShapesGraph::Terms ShapesGraph::predicates_in(std::string_view space) const {
  Terms predicates;
  for (auto at = objects_.lower_bound(space); at != objects_.end() && at->first.starts_with(space); ++at)
    predicates.push_back(at->first);
  return predicates;
}

}  // namespace rqlstore::planner::shacl
