#pragma once

#include <optional>

#include "store/write/writer.h"

namespace rqlstore::store {

struct Maintenance {
  int64_t tables_added = 0;
  int64_t tables_removed = 0;
  int64_t resources_freed = 0;
};

// Undoes what a history of changes has left behind. The store must have been opened for writing. Every change
// is transactional and no id gets a new meaning, so readers and their caches carry on.
Maintenance maintain(Store store, std::optional<int32_t> table_limit);

}  // namespace rqlstore::store
