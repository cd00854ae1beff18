#include "executor/probe_node.h"

#include "executor/custom_node.h"

extern "C" {
#include <executor/executor.h>
}

namespace rqlstore::executor {

namespace {

constexpr const char* kProbeName = "rqlstore probe";

void begin_probe(CustomScanState* node, EState* executor, int flags) {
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

TupleTableSlot* next_probed_row(CustomScanState* node) { return ExecScan(&node->ss, fetch, fetch_again); }

void rescan_probe(CustomScanState* node) {
  if (outerPlanState(node)->chgParam == nullptr) ExecReScan(outerPlanState(node));
}

void end_probe(CustomScanState* node) { ExecEndNode(outerPlanState(node)); }

Node* create_probe_state(CustomScan* /*plan*/) {
  return new_node_state<CustomScanState>(
      {kProbeName, begin_probe, next_probed_row, rescan_probe, end_probe, nullptr});
}

constexpr CustomScanMethods kProbeMethods{kProbeName, create_probe_state};

}  // namespace

const CustomScanMethods* probe_node_methods() { return &kProbeMethods; }

void register_probe_node() { RegisterCustomScanMethods(&kProbeMethods); }

}  // namespace rqlstore::executor
