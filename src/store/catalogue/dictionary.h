#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "store/catalogue/outline.h"
#include "store/catalogue/store.h"

extern "C" {
#include <access/transam.h>
}

namespace rqlstore::store {

// Lookups in _resources.
class Dictionary {
 public:
  struct Resource {
    Id id = 0;
    ItemPointerData place{};
    std::vector<outline::Item> outline;
    TransactionId author = InvalidTransactionId;
  };

  Dictionary(Oid relid, pg::Access access) : table_(open_table(relid, Shape::kResources, access)) {}
  Dictionary(const Store& store, pg::Access access) : Dictionary(store.relid(Shape::kResources), access) {}

  std::optional<Resource> find(std::string_view uri) { return find(uri, hash_term(TermView::resource(uri))); }
  std::optional<Resource> find(std::string_view uri, uint64_t hash);
  // Zero if the store lacks the URI.
  Id id_of(std::string_view uri);
  std::optional<std::string> uri_of(Id id);
  // The transactions that wrote the URI's rows, those that no snapshot sees included.
  std::vector<TransactionId> authors_of(std::string_view uri, uint64_t hash);
  // Only for a writer, and a URI that the store lacks.
  void add(Id id, std::string_view uri);
  std::vector<outline::Item> outline_of(Id id);

 private:
  const pg::Row* row_of(Id id);

  pg::Table table_;
  std::optional<pg::Scan> by_id_;
  std::optional<pg::Scan> by_hash_;
  std::optional<pg::Scan> all_by_hash_;
};

}  // namespace rqlstore::store
