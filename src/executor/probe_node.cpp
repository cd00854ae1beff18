#include "executor/probe_node.h"

#include "executor/custom_node.h"

extern "C" {
#include <executor/executor.h>
}

namespace rqlstore::executor {

namespace {

constexpr const char* kName = "rqlstore probe";

void begin(CustomScanState* node, EState* executor, int flags) {
  outerPlanState(node) = ExecInitNode(outerPlan(node->ss.ps.plan), executor, flags);
}

TupleTableSlot* fetch(ScanState* node) {
  return pass_on(ExecProcNode(outerPlanState(node)), node->ss_ScanTupleSlot);
}

// After a wait for a lock, the scan below gives the row that it gave before.
bool fetch_again(ScanState* node, TupleTableSlot* /*slot*/) {
  const TupleTableSlot* row = fetch(node);
  return !TupIsNull(row);
}

TupleTableSlot* next_row(CustomScanState* node) { return ExecScan(&node->ss, fetch, fetch_again); }

void rescan(CustomScanState* node) {
  if (outerPlanState(node)->chgParam == nullptr) ExecReScan(outerPlanState(node));
}

void end(CustomScanState* node) { ExecEndNode(outerPlanState(node)); }

Node* create_state(CustomScan* /*plan*/) {
  return new_node_state<CustomScanState>({kName, begin, next_row, rescan, end, nullptr});
}

constexpr CustomScanMethods kScanMethods{kName, create_state};

}  // namespace

const CustomScanMethods* probe_node_methods() { return &kScanMethods; }

void register_probe_node() { RegisterCustomScanMethods(&kScanMethods); }

}  // namespace rqlstore::executor
