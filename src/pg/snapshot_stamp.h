#pragma once

#include <tuple>

#include "pg/commit.h"
#include "pg/postgres.h"

extern "C" {
#include <utils/snapmgr.h>
}

namespace rqlstore::pg {

// Tells snapshots apart, since PL/pgSQL keeps a call site across statements.
using SnapshotStamp = std::tuple<TransactionId, TransactionId, uint32, CommandId, uint64_t>;

inline SnapshotStamp snapshot_stamp() {
  if (!ActiveSnapshotSet()) return {};
  const SnapshotData* snapshot = GetActiveSnapshot();
  return {snapshot->xmin, snapshot->xmax, snapshot->xcnt, snapshot->curcid, rollbacks()};
}

}  // namespace rqlstore::pg
