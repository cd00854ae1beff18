// Where PostgreSQL lets us see a statement: once analyzed, when planned, and before it runs.
#include "api/hooks.h"

#include "executor/batch_node.h"
#include "executor/probe_node.h"
#include "executor/triples/node.h"
#include "executor/triples/paths.h"
#include "pg/memory.h"
#include "pg/nodes.h"
#include "query/constants.h"
#include "query/inferred_columns.h"
#include "query/inlining.h"
#include "query/named/named_columns.h"
#include "query/plan_origin.h"
#include "query/star_rewrite.h"
#include "shacl/enforcement.h"

extern "C" {
#include <access/parallel.h>
#include <executor/executor.h>
#include <optimizer/planner.h>
#include <parser/analyze.h>
}

namespace rqlstore::api {
namespace {

post_parse_analyze_hook_type next_analysis_hook = nullptr;
planner_hook_type next_planner = nullptr;
ExecutorStart_hook_type next_executor_start = nullptr;

void after_analysis(ParseState* parser, Query* statement, JumbleState* jumble) {
  pg::entry([&] { query::give_named_columns(statement, *parser); });
  if (next_analysis_hook != nullptr) next_analysis_hook(parser, statement, jumble);
  pg::entry([&] { query::give_columns_to_star(statement, *parser); });
}

PlannedStmt* plan_as_given(const query::Planning& planning) {
  return (next_planner != nullptr ? next_planner : standard_planner)(planning.statement, planning.source,
                                                                     planning.cursor_options, planning.bound);
}

PlannedStmt* plan(Query* statement, const char* source, int cursor_options, ParamListInfo bound) {
  const query::Planning planning{statement, source, cursor_options, bound};
  PlannedStmt* inlined = pg::entry([&] {
    return query::plan_with_calls_inlined(planning, [](const query::Planning& changed) {
      return pg::call([&] { return plan_as_given(changed); });
    });
  });
  return inlined != nullptr ? inlined : plan_as_given(planning);
}

// Called as functions, the queries are translated in the statement's own snapshot.
void replace_outdated_plan(QueryDesc* execution) {
  const auto origin = query::origin_if_outdated(*execution->plannedstmt, execution->snapshot);
  if (!origin) return;
  const query::Planning planning{pg::copy_node(origin->statement), execution->sourceText,
                                 origin->cursor_options, execution->params};
  query::confirm_inferred_columns(query::find_calls(planning.statement));
  execution->plannedstmt = pg::call([&] { return plan_as_given(planning); });
}

// The ids of a query's constants are those of the statement's own snapshot. Returns the memory that holds
// them.
MemoryContext bind_constants(QueryDesc* execution) {
  const List* constants = query::recorded_constants(*execution->plannedstmt);
  if (constants == NIL) return nullptr;
  MemoryContext memory = pg::new_small_context(CurrentMemoryContext);
  const pg::ContextSwitch to_memory(memory);
  execution->params = query::evaluate_constants(constants);
  return memory;
}

void start_executor(QueryDesc* execution, int flags) {
  ParamListInfo given = execution->params;
  MemoryContext constants = IsParallelWorker() ? nullptr : pg::entry([execution] {
    replace_outdated_plan(execution);
    return bind_constants(execution);
  });
  (next_executor_start != nullptr ? next_executor_start : standard_ExecutorStart)(execution, flags);
  execution->params = given;
  if (constants != nullptr) MemoryContextSetParent(constants, execution->estate->es_query_cxt);
}

}  // namespace

void install_hooks() {
  next_analysis_hook = std::exchange(post_parse_analyze_hook, after_analysis);
  next_planner = std::exchange(planner_hook, plan);
  next_executor_start = std::exchange(ExecutorStart_hook, start_executor);
  store::set_commit_check(shacl::check_commit);
  executor::register_batch_node();
  executor::register_probe_node();
  executor::register_triple_node();
  executor::offer_triple_scans();
}

}  // namespace rqlstore::api
