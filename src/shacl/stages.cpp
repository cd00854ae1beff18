#include "shacl/stages.h"

#include <algorithm>
#include <set>
#include <utility>

namespace rqlstore::shacl {

namespace {

Stages* innermost = nullptr;

}  // namespace

Stages::Stages(const store::Store& store, Plan& plan)
    : store_(store), plan_(plan), outer_(std::exchange(innermost, this)) {}

Stages::~Stages() { innermost = outer_; }

bool Stages::has_failed(size_t shape, std::string_view node) {
  if (innermost == nullptr)
    throw Error(sqlstate::kWrongState, "shacl_has_failed can only be called by a validation");
  const auto candidates = innermost->candidates_.find(shape);
  if (candidates == innermost->candidates_.end()) return false;
  const auto found = candidates->second.find(node);
  return found != candidates->second.end() && found->second.has_failed;
}

void Stages::prepare(const Shape& shape, Focus focus, const Nodes& nodes) {
  if (plan_.dependencies().demands_of(shape).empty()) return;
  // What is found there depends on the round in which a node fails, so all must start together.
  if (plan_.dependencies().has_negated_recursion()) candidates_.clear();
  std::map<size_t, Work> by_stage;
  Work found;
  demand(shape, focus, nodes, found);
  while (!found.empty()) {
    const auto next = found.extract(found.begin());
    const Shape& staged = plan_.shapes()[next.key()];
    demand(staged, Focus::kListed, next.mapped(), found);
    std::ranges::copy(next.mapped(), std::back_inserter(by_stage[staged.stage][staged.number]));
  }
  for (auto& [stage, work] : by_stage) decide(std::move(work));
}

// Adds to `found` the nodes that are new candidates.
void Stages::demand(const Shape& shape, Focus focus, const Nodes& nodes, Work& found) {
  for (const Dependencies::Demand& each : plan_.dependencies().demands_of(shape)) {
    Candidates& candidates = candidates_[each.shape->number];
    plan_.follow(store_, shape, focus, nodes, each.path, false,
                 [&](std::string_view node, std::string_view other) {
                   const auto [place, is_new] =
                       candidates.try_emplace(std::string(other), Candidate{each.shape, nullptr});
                   place->second.term = &place->first;
                   if (is_new) found[each.shape->number].push_back(place->first);
                   if (focus == Focus::kListed && each.shape->stage == shape.stage)
                     place->second.dependents.push_back(&candidates_[shape.number].at(std::string(node)));
                 });
  }
}

void Stages::decide(Work work) {
  while (!work.empty()) {
    std::vector<Candidate*> refuted;
    for (const auto& [number, nodes] : std::exchange(work, {})) {
      const Shape& shape = plan_.shapes()[number];
      for (const std::string& node :
           plan_.failing(store_, shape, all_constraints(shape), Focus::kListed, nodes))
        refuted.push_back(&candidates_[number].at(node));
    }
    for (Candidate* candidate : refuted) candidate->has_failed = true;
    std::set<const Candidate*> listed;
    for (const Candidate* candidate : refuted) {
      for (const Candidate* dependent : candidate->dependents) {
        if (!dependent->has_failed && listed.insert(dependent).second)
          work[dependent->shape->number].push_back(*dependent->term);
      }
    }
  }
}

}  // namespace rqlstore::shacl
