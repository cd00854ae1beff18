#include "executor/batch_node.h"

#include <climits>
#include <numeric>
#include <utility>

#include "executor/conversion.h"
#include "executor/custom_node.h"
#include "executor/row_feed.h"
#include "pg/nodes.h"
#include "pg/versions.h"

extern "C" {
#include <commands/explain.h>
#include <executor/executor.h>
#include <nodes/extensible.h>
#include <nodes/makefuncs.h>
}

namespace rqlstore::executor {

namespace {

constexpr const char* kName = "rqlstore batches";
// With fewer, setting the operators up takes longer than they save.
constexpr double kLeastRows = 300;

struct Run {
  OperatorPtr root;
  RowFeed feed;
};

struct State {
  CustomScanState node;
  MemoryContext memory;  // also holds what the nodes without an operator have made, and so lasts
  Run* run;              // null before the first row, and while the nodes run as they are
  bool has_started;
  bool ran_out_of_room;
};

PlanState* input_of(const State* state) { return outerPlanState(state); }

void begin(CustomScanState* node, EState* executor, int flags) {
  outerPlanState(node) = ExecInitNode(outerPlan(node->ss.ps.plan), executor, flags);
}

void start(State* state) {
  if (state->memory == nullptr) state->memory = pg::new_context(state->node.ss.ps.state->es_query_cxt);
  const pg::ContextSwitch to_operators(state->memory);
  if (state->run == nullptr) {
    std::vector<int> columns(list_length(state->node.ss.ps.plan->targetlist));
    std::iota(columns.begin(), columns.end(), 1);
    state->run = pg::make_in<Run>(
        state->memory, Run{operator_for(input_of(state), columns, &state->node.ss.ps), RowFeed(columns)});
  }
  try {
    state->run->root->prepare();
  } catch (const OutOfRoom&) {
    state->ran_out_of_room = true;
  }
  if (!state->ran_out_of_room) return;
  state->run->root->restart({.keeps_tables = false});
  std::exchange(state->run, nullptr)->root.reset();
}

TupleTableSlot* next_row(CustomScanState* node) {
  auto* state = reinterpret_cast<State*>(node);
  CHECK_FOR_INTERRUPTS();
  if (!std::exchange(state->has_started, true) && !state->ran_out_of_room)
    pg::entry([state] { start(state); });
  TupleTableSlot* slot = node->ss.ss_ScanTupleSlot;
  if (state->run != nullptr) return state->run->feed.next(*state->run->root, slot, state->memory);

  return pass_on(ExecProcNode(input_of(state)), slot);
}

void rescan(CustomScanState* node) {
  auto* state = reinterpret_cast<State*>(node);
  state->has_started = false;
  if (state->run == nullptr) return ExecReScan(input_of(state));
  pg::entry([state] {
    state->run->feed.start_again();
    state->run->root->restart({.changed = state->node.ss.ps.chgParam});
  });
}

void end(CustomScanState* node) { ExecEndNode(input_of(reinterpret_cast<State*>(node))); }

void explain(CustomScanState* node, List* /*ancestors*/, ExplainState* output) {
  if (reinterpret_cast<State*>(node)->ran_out_of_room)
    ExplainPropertyText("Ran Row by Row", "for lack of work_mem", output);
}

Node* create_state(CustomScan* /*plan*/) {
  return new_node_state<State>({kName, begin, next_row, rescan, end, explain});
}

constexpr CustomScanMethods kScanMethods{kName, create_state};

// What follows runs inside pg::call().

template <typename Visit>
void for_each_input(Plan* node, Visit visit) {
  check_stack_depth();
  if (IsA(node, SubqueryScan)) visit(castNode(SubqueryScan, node)->subplan);
  const List* parts = IsA(node, Append)        ? castNode(Append, node)->appendplans
                      : IsA(node, MergeAppend) ? castNode(MergeAppend, node)->mergeplans
                                               : NIL;
  for (int i = 0; i < list_length(parts); ++i)
    visit(reinterpret_cast<Plan*&>(lfirst(list_nth_cell(parts, i))));
  if (node->lefttree != nullptr) visit(node->lefttree);
  if (node->righttree != nullptr)
    visit(IsA(node->righttree, Hash) ? node->righttree->lefttree : node->righttree);
}

// The rows that would pass from operator to operator.
double batched_rows(Plan* node) {
  double rows = 0;
  if (!has_operator(node)) return rows;
  for_each_input(node, [&](Plan*& input) {
    if (has_operator(input)) rows += std::max(input->plan_rows, input->total_cost) + batched_rows(input);
  });
  return rows;
}

Plan* batch_node_above(Plan* node) {
  auto* scan = makeNode(CustomScan);
  Plan& plan = scan->scan.plan;
  plan = *node;
  plan.type = T_CustomScan;
  plan.targetlist = plan.qual = plan.initPlan = NIL;
  plan.lefttree = node;
  plan.righttree = nullptr;
  // Shared instrumentation is found by a node's id.
  plan.plan_node_id = INT_MAX - node->plan_node_id;
  for (auto* target : pg::items<TargetEntry>(node->targetlist)) {
    const auto from = [target](int source) {
      TargetEntry* passed = flatCopyTargetEntry(target);
      passed->expr = &makeVarFromTargetEntry(source, target)->xpr;
      return passed;
    };
    plan.targetlist = lappend(plan.targetlist, from(INDEX_VAR));
    scan->custom_scan_tlist = lappend(scan->custom_scan_tlist, from(OUTER_VAR));
  }

  scan->methods = &kScanMethods;
  return &plan;
}

// `is_below_operator`: the node's parent has an operator, and will use the node's if it has one.
void place_nodes(Plan*& node, bool is_below_operator) {
  const bool is_root =
      !is_below_operator && (IsA(node, HashJoin) || IsA(node, Agg)) && batched_rows(node) >= kLeastRows;
  const bool has_one = is_root || (is_below_operator && has_operator(node));
  for_each_input(node, [&](Plan*& input) { place_nodes(input, has_one); });
  if (is_root) node = batch_node_above(node);
}

}  // namespace

void run_in_batches(PlannedStmt& statement) {
  // Rechecking a locked row runs the plan in another way.
  if (statement.rowMarks != NIL || statement.hasModifyingCTE || statement.commandType != CMD_SELECT) return;
  pg::call([&] {
    place_nodes(statement.planTree, false);
    for (int i = 0; i < list_length(statement.subplans); ++i) {
      auto*& subplan = reinterpret_cast<Plan*&>(lfirst(list_nth_cell(statement.subplans, i)));
      if (subplan != nullptr) place_nodes(subplan, false);
    }
  });
}

void register_batch_node() { RegisterCustomScanMethods(&kScanMethods); }

}  // namespace rqlstore::executor
