#pragma once

#include "pg/guard.h"
#include "pg/memory.h"
#include "pg/session.h"
#include "store/catalogue/store.h"

extern "C" {
#include <access/xact.h>
}

namespace rqlstore::store {

// Writes run as the store's owner, who alone can create its tables and indexes, and whose triggers and index
// expressions so cannot run with a more powerful caller's rights.
class Step {
 public:
  explicit Step(const Store& store) : owner_(store.relid(Shape::kStore)) {
    pg::call(CommandCounterIncrement);
    // In mid-load the statistics are out of date, and a scan would be chosen for the wrong reasons.
    owner_.settings().set("enable_seqscan", "off");
    // Below this, starting workers and merging their runs makes an index build slower.
    owner_.settings().set("min_parallel_table_scan_size", "128MB");
  }

 private:
  pg::ScratchMemory memory_;
  pg::AsOwner owner_;
};

}  // namespace rqlstore::store
