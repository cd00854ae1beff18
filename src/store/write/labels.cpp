#include <fmt/core.h>

#include <unordered_map>

#include "store/write/labels.h"

namespace rqlstore::store {
namespace {

// A deep hierarchy's labels grow with the square of its size. This keeps one write's below 2 GB.
constexpr size_t kMostLabelItems = 200'000'000;

using Component = std::span<Entry* const>;
using Lookup = std::function<const Entry&(Id)>;

// Tarjan's algorithm without recursion. Visits each cycle, or entry outside any, after all that is above it.
void for_each_component(const std::vector<Entry*>& entries, const std::function<void(Component)>& visit) {
  struct Mark {
    Entry* entry;
    size_t order = 0;
    size_t lowest = 0;
    size_t next_parent = 0;
    size_t stack_position = 0;
    bool is_done = false;
  };
  std::unordered_map<Id, Mark> marks;
  for (Entry* entry : entries) marks.emplace(entry->id, Mark{entry});
  std::vector<Mark*> path;
  std::vector<Entry*> stack;
  size_t visited = 0;
  const auto enter = [&](Mark& mark) {
    mark.order = mark.lowest = ++visited;
    mark.stack_position = stack.size();
    stack.push_back(mark.entry);
    path.push_back(&mark);
  };

  for (const Entry* start : entries) {
    if (Mark& mark = marks.at(start->id); mark.order == 0) enter(mark);
    while (!path.empty()) {
      Mark& mark = *path.back();
      if (mark.next_parent < mark.entry->parents.size()) {
        const auto parent = marks.find(mark.entry->parents[mark.next_parent++]);
        if (parent == marks.end() || parent->second.is_done) continue;
        parent->second.order == 0 ? enter(parent->second)
                                  : void(mark.lowest = std::min(mark.lowest, parent->second.order));
        continue;
      }
      path.pop_back();
      if (!path.empty()) path.back()->lowest = std::min(path.back()->lowest, mark.lowest);
      if (mark.lowest != mark.order) continue;
      const Component component = std::span(stack).subspan(mark.stack_position);
      for (const Entry* member : component) marks.at(member->id).is_done = true;
      visit(component);
      stack.resize(mark.stack_position);
    }
  }
}

void inherit_ends(Component component, End end, const Lookup& lookup) {
  for (Entry* member : component) member->ends[end] = member->stated_ends[end];
  // In a cycle, what is inherited may have to go round.
  for (bool changed = true; changed; changed = changed && component.size() > 1) {
    pg::check_interrupts();
    changed = false;
    for (Entry* member : component) {
      if (!member->stated_ends[end].empty()) continue;
      for (const Id parent : member->parents) changed |= merge(member->ends[end], lookup(parent).ends[end]);
    }
  }
}

Error too_deep(Sort sort, const Entry& entry) {
  return Error(sqlstate::kProgramLimitExceeded,
               fmt::format("the hierarchy above {} \"{}\" is too deep", key_column(sort), entry.name))
      .with_detail(fmt::format("A {} can have {} ancestors, and those that one change affects {} together.",
                               key_column(sort), kMostAncestors, kMostLabelItems));
}

}  // namespace

void compute_labels(Sort sort, const std::vector<Entry*>& affected, const Lookup& lookup) {
  size_t label_items = 0;
  for_each_component(affected, [&](Component component) {
    pg::check_interrupts();
    IdSet members;
    for (const Entry* member : component) members.push_back(member->id);
    std::sort(members.begin(), members.end());

    IdSet ancestors = members;
    int32_t declares = 0;
    for (const Entry* member : component) {
      if (sort == Sort::kClass) declares |= own_declarations(*member);
      for (const Id id : member->parents) {
        if (contains(members, id)) continue;
        merge(ancestors, lookup(id).ancestors);
        declares |= lookup(id).declares;
        if (ancestors.size() > kMostAncestors + 1) throw too_deep(sort, *member);
      }
    }
    label_items += ancestors.size() * component.size();
    if (members.size() > kMostAncestors + 1 || label_items > kMostLabelItems)
      throw too_deep(sort, *component[0]);
    for (Entry* member : component) {
      member->ancestors = ancestors;
      member->declares = declares;
    }
    if (sort == Sort::kProperty) {
      for (const End end : {kDomain, kRange}) inherit_ends(component, end, lookup);
    }
  });
}

}  // namespace rqlstore::store
