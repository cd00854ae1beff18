#pragma once

#include <optional>
#include <vector>

#include "pg/guard.h"

extern "C" {
#include <nodes/parsenodes.h>
#include <nodes/plannodes.h>
#include <utils/snapshot.h>
}

// A translation names the tables that one version of a catalogue has. A statement's snapshot is taken after
// it is planned, or long before, and may see another version.
namespace rqlstore::query {

struct StoreVersion {
  Oid header_table;
  int64_t version;
};

struct PlanOrigin {
  Query* statement;  // with its calls not inlined
  int cursor_options;
  List* constants;  // see constants.h
  std::vector<StoreVersion> stores;
};

// Keeps the origin inside the plan.
void record_origin(PlannedStmt& plan, const PlanOrigin& origin);

// The origin of a plan that must not run in this snapshot. Absent for any other plan.
std::optional<PlanOrigin> origin_if_outdated(const PlannedStmt& plan, Snapshot snapshot);

// Empty unless the plan takes its parameters from us.
const List* recorded_constants(const PlannedStmt& plan);

}  // namespace rqlstore::query
