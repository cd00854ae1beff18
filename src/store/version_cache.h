#pragma once

#include <memory>
#include <tuple>
#include <utility>
#include <vector>

#include "pg/catalog_watch.h"
#include "store/store.h"

namespace rqlstore::store {

// What the connection has kept for this version of a store's catalogue, or else a new `Kept`. A version's
// number is never reused, not after a rollback either. Sizes, names and rights can change within one, so any
// change of PostgreSQL's catalogs starts afresh.
template <typename Kept>
std::shared_ptr<Kept> of_version(const Store& store, int variant = 0) {
  constexpr size_t kMostKept = 4;
  using Key = std::tuple<Oid, int64_t, Oid, uint64_t, int>;
  static std::vector<std::pair<Key, std::shared_ptr<Kept>>> recent;
  const Key key{store.schema(), store.version(), pg::current_role(), pg::catalog_changes(), variant};
  for (const auto& [known, kept] : recent) {
    if (known == key) return kept;
  }
  if (recent.size() == kMostKept) recent.erase(recent.begin());
  return recent.emplace_back(key, std::make_shared<Kept>()).second;
}

}  // namespace rqlstore::store
