#pragma once

#include "store/catalogue/store.h"

// A dump of the schema alone restores a store's tables without any row. Such a blank store reads as an empty
// one, and becomes one at its first write. Until then, the data can still be restored into it.
namespace rqlstore::store {

enum class Header : uint8_t {
  kPresent,  // though perhaps not in the running statement's snapshot
  kBlank,
  kLost,  // _store has no row, and other tables have
};
Header header_of(const Store& store);
Error lost_header(const Store& store);

// The class and property tables of the store that was dumped, found by their links.
std::vector<Oid> inherited_tables(const Store& store, Sort sort);

// Runs as the owner. The class and property tables become retired ones.
void fill_blank(const Store& store);

}  // namespace rqlstore::store
