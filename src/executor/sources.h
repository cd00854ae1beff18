#pragma once

#include "executor/batch.h"

extern "C" {
#include <nodes/execnodes.h>
}

// Operators that have no batches as input, or only pass them on. `columns` count from 1.
namespace rqlstore::executor {

// Reads what a sequential scan would, a page at a time. The table must have readable pages.
OperatorPtr table_pages(SeqScanState* scan, const std::vector<int>& columns);

// Collects the rows of any plan node.
OperatorPtr node_rows(PlanState* node, std::vector<int> columns);

OperatorPtr concatenation(std::vector<OperatorPtr> inputs);

// Lets EXPLAIN ANALYZE show an operator's rows and time as those of the node that it stands for.
OperatorPtr measured(OperatorPtr input, Instrumentation* meter);

}  // namespace rqlstore::executor
