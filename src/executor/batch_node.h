#pragma once

#include "pg/postgres.h"

extern "C" {
#include <nodes/plannodes.h>
}

namespace rqlstore::executor {

// Puts a custom node above each large hash join and count of a plan. It runs the nodes below it as operators
// on batches, or as they are if a hash table outgrows work_mem.
void run_in_batches(PlannedStmt& statement);

// A parallel worker finds the node by its name.
void register_batch_node();

}  // namespace rqlstore::executor
