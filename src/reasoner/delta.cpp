#include "reasoner/delta.h"

#include <algorithm>

#include "types/vocabulary.h"

namespace rqlstore::reasoner {

size_t fact_budget() { return static_cast<size_t>(maintenance_work_mem) * 1024 / 2; }

bool Delta::add(Fact fact) {
  if (is_everything_) return false;
  Group& group = groups_[fact.key];
  if (group.is_whole) return false;
  group.bytes += bytes_of(fact);
  bytes_ += bytes_of(fact);
  group.facts.push_back(std::move(fact));
  if (bytes_ <= fact_budget()) return true;

  const auto largest =
      std::ranges::max_element(groups_, {}, [](const auto& item) { return item.second.bytes; });
  // Giving up small groups one by one would gain little, and take a search each.
  largest->second.bytes < bytes_ / 256 ? add_everything() : add_whole(largest->first);
  return !is_everything_ && !group.is_whole;
}

void Delta::add_whole(Key key) {
  if (is_everything_) return;
  bytes_ -= groups_[key].bytes;
  groups_[key] = {{}, true, 0};
  is_exact_ = false;
}

void Delta::add_everything() {
  *this = Delta();
  is_everything_ = true;
  is_exact_ = false;
}

void Delta::merge(Delta other) {
  if (empty() || other.is_everything_) {
    *this = std::move(other);
    return;
  }
  for (auto& [key, group] : other.groups_) {
    if (group.is_whole) add_whole(key);
    for (Fact& fact : group.facts) add(std::move(fact));
  }
}

DeltaIndex::DeltaIndex(const Delta& delta, View& view, Lifting lifting)
    : view_(view), is_everything_(delta.is_everything()) {
  for (const auto& [key, group] : delta.groups()) {
    pg::check_interrupts();
    for (const Key above : lifting == Lifting::kOn ? view.ancestors(key) : std::vector{key})
      groups_[above].push_back(&group);
  }
}

std::vector<Key> DeltaIndex::keys() const {
  std::vector<Key> keys;
  for (const auto& [key, groups] : groups_) keys.push_back(key);
  return keys;
}

Seeds DeltaIndex::seeds(const Atom& atom) const {
  Seeds seeds;
  seeds.is_whole = is_everything_;
  const Shape shape = shape_of(atom);
  auto first = groups_.begin();
  auto last = groups_.end();
  if (shape == Shape::kAnyClass) last = groups_.lower_bound({Sort::kProperty, 0});
  if (shape != Shape::kAnyClass && shape != Shape::kAnyProperty)
    std::tie(first, last) = groups_.equal_range(view_.key_of(atom));
  if (first == last) return seeds;

  const Id subject = atom.subject.is_variable() ? 0 : view_.id_of(atom.subject);
  const bool has_literal = atom.object.is_literal();
  const Id object = atom.object.is_variable() || has_literal ? 0 : view_.id_of(atom.object);
  const auto matches = [&](const Fact& fact, Key key) {
    if (!atom.subject.is_variable() && fact.subject != subject) return false;
    if (atom.object.is_variable()) return true;
    if (!has_literal) return object != 0 && (key.sort == Sort::kClass ? key.id : fact.object) == object;
    return !fact.value.empty() && compare_terms(decode(fact.value), decode(atom.object.text)) == 0;
  };
  for (; first != last; ++first) {
    pg::check_interrupts();
    for (const Delta::Group* group : first->second) {
      seeds.is_whole = group->is_whole || seeds.matches.size() > fact_budget() / sizeof(Seeds::Match);
      if (seeds.is_whole) return {{}, true};
      for (const Fact& fact : group->facts) {
        if (matches(fact, first->first)) seeds.matches.push_back({&fact, first->first.id});
      }
    }
  }
  return seeds;
}

}  // namespace rqlstore::reasoner
