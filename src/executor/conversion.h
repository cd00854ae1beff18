#pragma once

#include "executor/batch.h"

extern "C" {
#include <nodes/execnodes.h>
}

// From the nodes of PostgreSQL's plan to operators that do the same on batches.
namespace rqlstore::executor {

// Whether there is an operator for the node, whatever its inputs are. This runs inside pg::call().
bool has_operator(const Plan* node);

// Gives these columns of a node, counted from 1. The nodes below it that have no operator run as they are.
OperatorPtr operator_for(PlanState* node, const std::vector<int>& columns, PlanState* owner);

}  // namespace rqlstore::executor
