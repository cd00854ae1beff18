#include "executor/triples/node.h"

#include <utility>

#include "executor/custom_node.h"
#include "executor/evaluation.h"
#include "executor/row_feed.h"
#include "executor/triples/triple_source.h"
#include "pg/nodes.h"
#include "pg/versions.h"

extern "C" {
#include <commands/explain.h>
#include <executor/executor.h>
#include <utils/lsyscache.h>
#include <utils/rel.h>
}

namespace rqlstore::executor {

namespace {

constexpr const char* kName = "rqlstore triples";

struct Run {
  std::optional<TripleSource> source;
  std::optional<RowFeed> feed;
};

struct State {
  CustomScanState node;
  List* keys;
  ExprContext* key_context;
  Run* run;
  bool has_sought;
};

const CustomScan* plan_of(const State* state) { return castNode(CustomScan, state->node.ss.ps.plan); }

// Absent if one is null.
std::optional<TripleKeys> evaluate_keys(State* state) {
  TripleKeys keys;
  bool is_null = false;
  pg::call([&] {
    ResetExprContext(state->key_context);
    for (int i = 0; i < list_length(state->keys) && !is_null; ++i) {
      const Datum value =
          ExecEvalExprSwitchContext(list_nth_node(ExprState, state->keys, i), state->key_context, &is_null);
      const int key = list_nth_int(plan_of(state)->custom_private, i);
      if (key == kTextKey) {
        keys.text_key = value;
      } else {
        (key == kSubjectKey    ? keys.subject
         : key == kPropertyKey ? keys.property
                               : keys.object) = DatumGetInt64(value);
      }
    }
  });
  return is_null ? std::nullopt : std::optional(keys);
}

void close_source(State* state) {
  if (state->run == nullptr || !state->run->source) return;
  state->run->source->close();
  state->run->source.reset();
  state->run->feed.reset();
}

TripleSource& open_source(State* state, std::vector<int> columns) {
  EState* executor = state->node.ss.ps.state;
  const pg::ContextSwitch to_query(executor->es_query_cxt);
  close_source(state);
  if (state->run == nullptr) state->run = pg::make_in<Run>(executor->es_query_cxt);
  const char* schema = pg::call(
      [state] { return get_namespace_name(RelationGetNamespace(state->node.ss.ss_currentRelation)); });
  const auto what =
      planner::TripleScan::named(exec_rt_fetch(plan_of(state)->scan.scanrelid, executor)->eref->aliasname);
  return state->run->source.emplace(store::Store::open(schema), what.value_or(planner::TripleScan{}),
                                    executor->es_snapshot, std::move(columns));
}

std::vector<int> columns_used(const Plan& plan) {
  std::vector<int> columns;
  for (const auto* column :
       pg::items<Var>(pg::call([&] { return with_leaves(with_leaves(NIL, plan.targetlist), plan.qual); }))) {
    if (column->varattno <= 0)
      throw Error(sqlstate::kFeatureNotSupported,
                  "a scan of triples has no system columns and no whole rows");
    if (std::ranges::find(columns, column->varattno) == columns.end()) columns.push_back(column->varattno);
  }
  return columns;
}

void seek(State* state) {
  const pg::ContextSwitch to_query(state->node.ss.ps.state->es_query_cxt);
  if (state->run == nullptr || !state->run->feed) {
    std::vector<int> columns = columns_used(plan_of(state)->scan.plan);
    open_source(state, columns);
    state->run->feed.emplace(std::move(columns));
  }
  state->run->feed->start_again();
  state->run->source->seek(evaluate_keys(state));
}

TupleTableSlot* next_triple(ScanState* node) {
  auto* state = reinterpret_cast<State*>(node);
  if (!std::exchange(state->has_sought, true)) pg::entry([state] { seek(state); });
  return state->run->feed->next(*state->run->source, node->ss_ScanTupleSlot, node->ps.state->es_query_cxt);
}

void begin(CustomScanState* node, EState* executor, int /*flags*/) {
  auto* state = reinterpret_cast<State*>(node);
  state->keys = ExecInitExprList(plan_of(state)->custom_exprs, &node->ss.ps);
  state->key_context = CreateExprContext(executor);
}

void explain(CustomScanState* node, List* /*ancestors*/, ExplainState* output) {
  constexpr std::array<const char*, kKeyCount> kNames = {"subject", "property", "object", "value"};
  const List* keys = castNode(CustomScan, node->ss.ps.plan)->custom_private;
  List* names = NIL;
  for (int i = 0; i < list_length(keys); ++i)
    names = lappend(names, const_cast<char*>(kNames[list_nth_int(keys, i)]));
  if (names != NIL) ExplainPropertyList("Found By", names, output);
}

TupleTableSlot* next_row(CustomScanState* node) {
  return ExecScan(&node->ss, next_triple, [](ScanState*, TupleTableSlot*) { return true; });
}

void rescan(CustomScanState* node) {
  reinterpret_cast<State*>(node)->has_sought = false;
  ExecScanReScan(&node->ss);
}

void end(CustomScanState* node) {
  pg::entry([node] { close_source(reinterpret_cast<State*>(node)); });
}

Node* create_state(CustomScan* /*plan*/) {
  return new_node_state<State>({kName, begin, next_row, rescan, end, explain});
}

constexpr CustomScanMethods kScanMethods{kName, create_state};

// The node keeps the source, and closes it.
class BorrowedTriples : public Operator {
 public:
  BorrowedTriples(State* state, std::vector<int> columns) : state_(state), columns_(std::move(columns)) {}

  void prepare() override {
    if (source_ == nullptr) source_ = &open_source(state_, columns_);
    source_->seek(evaluate_keys(state_));
  }
  void restart(const Restart& /*how*/) override {}
  const Batch* next() override { return source_->next(); }

 private:
  State* state_;
  std::vector<int> columns_;
  TripleSource* source_ = nullptr;
};

}  // namespace

const CustomScanMethods* triple_node_methods() { return &kScanMethods; }

void register_triple_node() { RegisterCustomScanMethods(&kScanMethods); }

bool is_triple_scan(const Plan* node) {
  return IsA(node, CustomScan) && reinterpret_cast<const CustomScan*>(node)->methods == &kScanMethods;
}

OperatorPtr triples_of(CustomScanState* node, std::vector<int> columns) {
  return std::make_unique<BorrowedTriples>(reinterpret_cast<State*>(node), std::move(columns));
}

}  // namespace rqlstore::executor
