#pragma once

#include <memory>
#include <tuple>
#include <utility>
#include <vector>

#include "pg/catalog_watch.h"
#include "pg/commit.h"
#include "store/catalogue/store.h"

namespace rqlstore::store {

// What the connection has kept for this version of a store's catalogue, or else a new `Kept`. Sizes, names
// and rights can change within a version, so any change of PostgreSQL's catalogs starts afresh. So does a
// rollback, since a trigger may have read a write half done.
template <typename Kept>
std::shared_ptr<Kept> of_version(const Store& store, int variant = 0) {
  constexpr size_t kMostKept = 4;
  using Key = std::tuple<Oid, int64_t, Oid, uint64_t, uint64_t, int>;
  static std::vector<std::pair<Key, std::shared_ptr<Kept>>> recent;
  const Key key{store.schema(),        store.version(), pg::current_role(),
                pg::catalog_changes(), pg::rollbacks(), variant};
  for (const auto& [known, kept] : recent) {
    if (known == key) return kept;
  }
  if (recent.size() == kMostKept) recent.erase(recent.begin());
  return recent.emplace_back(key, std::make_shared<Kept>()).second;
}

}  // namespace rqlstore::store
