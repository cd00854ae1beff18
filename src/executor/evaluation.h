#pragma once

#include "executor/batch.h"

extern "C" {
#include <nodes/execnodes.h>
}

namespace rqlstore::executor {

// The columns and aggregates in some expressions, once each, after those that `leaves` has. This runs inside
// pg::call().
List* with_leaves(List* leaves, const List* expressions);

// Gives `outputs` for the rows that pass `conditions`. The input has a column for each of their `leaves`.
OperatorPtr evaluation(OperatorPtr input, const List* leaves, const List* conditions, const List* outputs,
                       PlanState* owner);

}  // namespace rqlstore::executor
