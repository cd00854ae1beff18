#pragma once

#include <optional>
#include <vector>

#include "store/catalogue/outline.h"
#include "store/catalogue/store.h"

extern "C" {
#include <access/genam.h>
#include <executor/tuptable.h>
}

namespace rqlstore::executor {

// Looks outlines up in a store's dictionary, which it keeps open.
class Outlines {
 public:
  // What it opens goes to the memory context that is current now.
  Outlines(const store::Store& store, Snapshot snapshot)
      : dictionary_(store.relid(store::Shape::kResources)), snapshot_(snapshot) {}

  // Valid until the next call.
  const std::vector<store::outline::Item>& of(Id resource);
  // Must be called, unless there was an error.
  void close();

 private:
  void open();

  Oid dictionary_;
  Snapshot snapshot_;
  MemoryContext memory_ = CurrentMemoryContext;
  IndexScanDesc scan_ = nullptr;
  TupleTableSlot* slot_ = nullptr;
  FmgrInfo equality_{};
  std::optional<Id> last_;
  std::vector<store::outline::Item> items_;
};

}  // namespace rqlstore::executor
