#pragma once

#include "executor/batch.h"

extern "C" {
#include <nodes/execnodes.h>
#include <nodes/extensible.h>
}

// The plan node of a planner::TripleScan. Its custom_exprs are the values of some keys, and its
// custom_private says which.
namespace rqlstore::executor {

// The first three are numbered as the columns are.
enum TripleKey : uint8_t { kSubjectKey, kPropertyKey, kObjectKey, kTextKey, kKeyCount };

const CustomScanMethods* triple_node_methods();
void register_triple_node();

bool is_triple_scan(const Plan* node);

// The node's triples before its conditions are tested. `columns` count from 1.
OperatorPtr triples_of(CustomScanState* node, std::vector<int> columns);

}  // namespace rqlstore::executor
