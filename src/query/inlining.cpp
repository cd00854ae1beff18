#include "query/inlining.h"

#include <algorithm>

#include "pg/nodes.h"
#include "pg/session.h"
#include "query/inferred_columns.h"
#include "query/outer_conditions.h"
#include "query/plan_cache.h"
#include "query/plan_origin.h"
#include "query/planning_scope.h"
#include "query/statement.h"

extern "C" {
#include <nodes/makefuncs.h>
#include <optimizer/cost.h>
#include <parser/parse_node.h>
#include <tcop/tcopprot.h>
}

namespace rqlstore::query {
namespace {

// The values become constants of the tree, so the planner can estimate with them. They are never text.
Node* argument_as_constant(ParseState* parser, ParamRef* reference) {
  const auto& arguments = *static_cast<const pg::Arguments*>(parser->p_ref_hook_state);
  if (reference->number < 1 || static_cast<size_t>(reference->number) > arguments.size()) return nullptr;
  const pg::Argument& argument = arguments[reference->number - 1];
  return reinterpret_cast<Node*>(
      makeConst(argument.type, -1, InvalidOid, -1, argument.datum.value, argument.datum.isnull, false));
}

// A position in the generated SQL would be taken for one in the user's statement.
void show_generated_sql(void* sql) {
  if (const int position = geterrposition(); position > 0) {
    errposition(0);
    internalerrposition(position);
    internalerrquery(static_cast<const char*>(sql));
  }
}

Query* analyze(Statement& statement) {
  const pg::LocalSettings settings;
  settings.prefer_built_ins();
  return pg::call([&] {
    ErrorContextCallback context{error_context_stack, show_generated_sql, statement.sql.data()};
    error_context_stack = &context;
    const ParserSetupHook bind = [](ParseState* parser, void* arguments) {
      parser->p_paramref_hook = argument_as_constant;
      parser->p_ref_hook_state = arguments;
    };
    const char* sql = statement.sql.c_str();
    List* queries = pg_analyze_and_rewrite_withcb(linitial_node(RawStmt, pg_parse_query(sql)), sql, bind,
                                                  &statement.arguments, nullptr);
    error_context_stack = context.previous;
    return linitial_node(Query, queries);
  });
}

std::optional<store::Store> inline_call(const FoundCall& found, const Planning& planning) {
  std::optional<Call> call = found.site.call(planning.source, planning.bound);
  if (!call || !call->parameters || !pg::may_execute(found.site.expression->funcid)) return std::nullopt;
  const pg::FreshSnapshot snapshot;
  store::Store store = store::Store::open(call->store);
  const Demands demands{.outer_conditions = take_outer_conditions(found, planning.bound, *call)};
  Statement statement = statement_for(*call, store, found.site.declared_columns(), demands);

  RangeTblEntry* entry = found.site.entry;
  entry->subquery = analyze(statement);
  entry->rtekind = RTE_SUBQUERY;
  entry->functions = NIL;
  planning.statement->hasRowSecurity |= entry->subquery->hasRowSecurity;
  return store;
}

}  // namespace

PlannedStmt* plan_with_calls_inlined(const Planning& planning, const Planner& planner) {
  const std::vector<FoundCall> calls = find_calls(planning.statement);
  if (calls.empty()) return nullptr;
  const PlanCache::Key key = PlanCache::key_of(planning, calls);
  if (PlannedStmt* known = plan_cache().find(key, *planning.statement)) return known;

  const uint64_t changes = plan_cache().changes_seen();
  Query* original = pg::copy_node(planning.statement);
  {
    const pg::FreshSnapshot snapshot;
    confirm_inferred_columns(planning.statement);
  }
  const bool awaits_values = planning.bound == nullptr &&
                             std::any_of(calls.begin(), calls.end(),
                                         [](const FoundCall& found) { return found.site.has_placeholder(); });
  const bool reads_tables = has_tables(planning.statement);
  std::vector<StoreVersion> stores;
  std::vector<Oid> dictionaries;
  for (const FoundCall& found : calls) {
    const std::optional<store::Store> store = inline_call(found, planning);
    if (!store) continue;
    stores.push_back({store->relid(store::Shape::kStore), store->version()});
    dictionaries.push_back(store->relid(store::Shape::kResources));
  }
  if (stores.empty() && !awaits_values) return nullptr;
  PlannedStmt* plan = nullptr;
  {
    const PlanningScope scope(reads_tables ? std::vector<Oid>() : dictionaries);
    plan = planner(planning);
  }
  // This keeps a prepared statement on custom plans, where the values are known and the call is inlined.
  if (awaits_values) plan->planTree->total_cost += disable_cost;
  record_origin(*plan, {original, planning.cursor_options, std::move(stores)});
  plan_cache().add(key, *original, *plan, changes);
  return plan;
}

}  // namespace rqlstore::query
