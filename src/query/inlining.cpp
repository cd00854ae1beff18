#include "query/inlining.h"

#include <algorithm>

#include "parser/sql_constant.h"
#include "pg/nodes.h"
#include "pg/session.h"
#include "pg/settings.h"
#include "planner/triple_scan.h"
#include "query/call_finder.h"
#include "query/inferred_columns.h"
#include "query/outer_conditions.h"
#include "query/probes/probe_paths.h"
#include "query/shape.h"

extern "C" {
#include <optimizer/cost.h>
#include <tcop/pquery.h>
}

namespace rqlstore::query {

namespace {

// A reader wants to see the constants, and not $1, $2, ...
bool is_explained(const Planning& planning) {
  return (ActivePortal != nullptr && ActivePortal->commandTag == CMDTAG_EXPLAIN) ||
         (planning.source != nullptr &&
          has_sql_word(planning.source, skip_sql_blanks(planning.source, 0), "explain"));
}

// Leaves an empty subquery in the call's place.
std::optional<InlinedCall> take_call(const FoundCall& found, const Planning& planning, uint32_t rewrites,
                                     Shape& shape) {
  std::optional<Call> call = found.site.call(planning.source, planning.bound);
  if (!call || !call->parameters || !pg::may_execute(found.site.expression->funcid)) return std::nullopt;
  store::Store store = store::Store::open(call->store);
  Demands demands{.outer_conditions = take_outer_conditions(found, planning.bound, *call),
                  .rewrites = rewrites};
  std::optional<DeclaredColumns> columns = found.site.declared_columns();
  const Statement statement = statement_for(*call, store, columns, demands);
  pass_remarks_on(statement, store);
  const int constants_before = shape.add(statement, store);
  // A triple has no place to be fetched from. Rows that come from behind a barrier are kept instead.
  found.site.entry->security_barrier =
      planner::TripleScan::may_be_in(statement.sql) && locks_rows(planning.statement);
  found.site.entry->rtekind = RTE_SUBQUERY;
  found.site.entry->functions = NIL;
  return InlinedCall{
      std::move(*call),   std::move(store),      std::move(columns).value_or(DeclaredColumns()),
      std::move(demands), statement.translation, constants_before};
}

}  // namespace

PlannedStmt* plan_with_calls_inlined(const Planning& planning, const Planner& planner) {
  const std::vector<FoundCall> calls = find_calls(planning.statement);
  if (calls.empty()) return nullptr;
  Query* original = pg::copy_node(planning.statement);
  const pg::FreshSnapshot snapshot;
  confirm_inferred_columns(calls);
  const bool awaits_values =
      planning.bound == nullptr &&
      std::ranges::any_of(calls, [](const FoundCall& found) { return found.site.has_placeholder(); });

  const bool is_shown = is_explained(planning);
  Shape shape(is_shown ? Binding::kValues : Binding::kParameters);
  std::vector<RangeTblEntry*> places;
  std::vector<InlinedCall> inlined;
  for (const FoundCall& found : calls) {
    std::optional<InlinedCall> taken =
        take_call(found, planning, is_shown ? ~planner::kShapes : planner::kAllRewrites, shape);
    if (!taken) continue;
    places.push_back(found.site.entry);
    inlined.push_back(std::move(*taken));
  }
  if (places.empty() && !awaits_values) return nullptr;

  const auto assemble = [&](std::span<Query* const> translations) {
    const bool probes =
        (pg::settings::rewrites & planner::kProbes) != 0 && may_probe(original, planning.bound);
    for (size_t i = 0; i < places.size(); ++i) {
      if (probes && !inlined[i].columns.empty()) ProbePaths::mark(translations[i], i);
      places[i]->subquery = translations[i];
      planning.statement->hasRowSecurity |= translations[i]->hasRowSecurity;
    }
    return planning.statement;
  };
  const BoundPlan bound = shape.plan(
      planning.statement, planning.cursor_options, assemble, [&](Query* whole, ParamListInfo values) {
        const ProbePaths probe_paths(inlined, values != nullptr);
        return planner(
            {whole, planning.source, planning.cursor_options, values != nullptr ? values : planning.bound});
      });
  // This keeps a prepared statement on custom plans, where the values are known and the call is inlined.
  if (awaits_values) bound.plan->planTree->total_cost += disable_cost;
  record_origin(*bound.plan, {original, planning.cursor_options, bound.constants, shape.stores()});
  return bound.plan;
}

}  // namespace rqlstore::query
