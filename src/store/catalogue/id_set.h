#pragma once

#include <algorithm>
#include <iterator>
#include <vector>

#include "types/term.h"

namespace rqlstore::store {

// Ids in ascending order, as the catalogue's arrays hold them. Each operation says whether it changed the
// set.
using IdSet = std::vector<Id>;

inline bool contains(const IdSet& set, Id id) { return std::binary_search(set.begin(), set.end(), id); }

inline bool insert(IdSet& set, Id id) {
  const auto place = std::lower_bound(set.begin(), set.end(), id);
  if (place != set.end() && *place == id) return false;
  set.insert(place, id);
  return true;
}

inline bool erase(IdSet& set, Id id) { return std::erase(set, id) > 0; }

inline bool merge(IdSet& set, const IdSet& more) {
  if (std::includes(set.begin(), set.end(), more.begin(), more.end())) return false;
  IdSet both;
  both.reserve(set.size() + more.size());
  std::set_union(set.begin(), set.end(), more.begin(), more.end(), std::back_inserter(both));
  set = std::move(both);
  return true;
}

}  // namespace rqlstore::store
