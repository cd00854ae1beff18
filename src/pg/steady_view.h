#pragma once

#include <cstdint>

#include "pg/postgres.h"

extern "C" {
#include <utils/snapshot.h>
}

namespace rqlstore::pg {

// While one lives, a writer's scans of the schema's tables see all that this transaction has done, and what
// others had committed by one moment. Without it they see the latest of each row, and can miss one that
// another writer is replacing.
class SteadyView {
 public:
  enum class Moment : uint8_t {
    kTransaction,  // now under READ COMMITTED, and otherwise that of the transaction's snapshot
    kStatement,    // that of the active snapshot
    kNow,
  };

  explicit SteadyView(Oid schema, Moment moment = Moment::kTransaction);
  ~SteadyView();
  SteadyView(const SteadyView&) = delete;
  SteadyView& operator=(const SteadyView&) = delete;

  // Null if the schema has no view.
  static Snapshot of(Oid schema);

 private:
  Oid schema_;
  Snapshot snapshot_;
  const SteadyView* outer_;
};

// True under REPEATABLE READ and SERIALIZABLE.
bool keeps_one_snapshot();

}  // namespace rqlstore::pg
