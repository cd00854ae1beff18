#include "query/shape.h"

#include <fmt/format.h>

#include "executor/batch_node.h"
#include "pg/catalog_watch.h"
#include "pg/memory.h"
#include "pg/nodes.h"
#include "pg/settings.h"
#include "query/call_finder.h"
#include "query/plan_cache.h"
#include "query/planning_scope.h"
#include "query/selectivity.h"
#include "unions/union.h"

extern "C" {
#include <access/xact.h>
}

namespace rqlstore::query {

namespace {

List* joined(const List* first, const List* second) {
  return pg::call([=] { return list_concat_copy(first, second); });
}

// The executor changes nothing in a plan, so the tree need not be copied.
PlannedStmt* borrow(const std::shared_ptr<SharedPlan>& shared, const Query* statement) {
  pg::make_in<std::shared_ptr<SharedPlan>>(CurrentMemoryContext, shared);
  return pg::call([&] {
    auto* plan = makeNode(PlannedStmt);
    *plan = *shared->plan;
    plan->rtable = list_copy(plan->rtable);
    plan->relationOids = list_copy(plan->relationOids);
    plan->invalItems = list_copy(plan->invalItems);
    if (statement == nullptr) return plan;
    plan->queryId = statement->queryId;
    plan->stmt_location = statement->stmt_location;
    plan->stmt_len = statement->stmt_len;
    return plan;
  });
}

}  // namespace

int Shape::add(const Statement& translation, const store::Store& store) {
  translations_.push_back(translation.sql);
  constants_before_.push_back(list_length(constants_));
  constants_ = with_constants(constants_, translation.arguments);
  stores_.push_back({store.relid(store::Shape::kStore), unions::version_of(store)});
  dictionaries_.push_back(store.relid(store::Shape::kResources));
  return constants_before_.back();
}

std::string Shape::key(int cursor_options) const {
  std::string key = fmt::format("{} {} {}", pg::current_role(), cursor_options, pg::settings::for_planning());
  for (size_t i = 0; i < translations_.size(); ++i)
    key.append(1, '\0')
        .append(fmt::format("{} {} ", stores_[i].version, constants_before_[i]))
        .append(translations_[i]);
  return key.append(fmt::format(" {}", list_length(constants_)));
}

std::vector<Query*> Shape::analyze(Binding binding) const {
  std::vector<Query*> queries;
  queries.reserve(translations_.size());
  for (size_t i = 0; i < translations_.size(); ++i)
    queries.push_back(analyze_translation(translations_[i], constants_, constants_before_[i], binding));
  return queries;
}

PlannedStmt* Shape::make_plan(Query* whole, ParamListInfo values, bool reads_tables, int cursor_options,
                              const Plan& plan) const {
  const PlanningScope scope(reads_tables ? std::vector<Oid>() : dictionaries_);
  PlannedStmt* made = plan(whole, values);
  if ((pg::settings::rewrites & planner::kBatches) != 0 && (cursor_options & CURSOR_OPT_SCROLL) == 0)
    executor::run_in_batches(*made);
  // A change of a catalogue is announced as one of this table.
  for (const StoreVersion& store : stores_)
    made->relationOids = pg::call([&] { return lappend_oid(made->relationOids, store.header_table); });
  return made;
}

BoundPlan Shape::plan(Query* statement, int cursor_options, const Assemble& assemble,
                      const Plan& plan) const {
  const auto reads_tables = [statement] { return statement != nullptr && has_tables(statement); };
  if (binding_ == Binding::kValues || (statement != nullptr && has_parameters(statement))) {
    const bool has_others = reads_tables();
    return {make_plan(assemble(analyze(Binding::kValues)), nullptr, has_others, cursor_options, plan), NIL,
            nullptr};
  }

  BoundPlan bound{};
  const auto bind = [&](const List* calls) {
    bound.constants = joined(constants_, calls);
    bound.values = evaluate_constants(bound.constants);
  };
  const bool is_cached = pg::settings::plan_cache_kb > 0 && !IsInParallelMode();
  std::string key = this->key(cursor_options);
  const auto suits = [&](const SharedPlan& candidate) {
    // The calls are the same in all plans of a shape.
    if (bound.values == nullptr) bind(candidate.calls);
    return estimates_hold(candidate.estimates, bound.values);
  };
  if (const auto known = is_cached ? plan_cache().find(key, statement, suits) : nullptr) {
    bound.constants = joined(constants_, known->calls);
    bound.plan = borrow(known, statement);
    return bound;
  }

  const uint64_t changes = pg::catalog_changes();
  const bool has_others = reads_tables();
  const auto shared = std::make_shared<SharedPlan>();
  const auto keep = [&](auto* tree) {
    const pg::ContextSwitch to_shared(shared->memory);
    return pg::copy_node(tree);
  };
  shared->statement = keep(statement);
  std::vector<Query*> queries = analyze(Binding::kParameters);
  List* calls = NIL;
  for (Query*& query : queries) query = hoist_calls(query, list_length(constants_), calls);
  bind(calls);
  const SelectivityRecorder recorder(bound.values, shared->memory);
  bound.plan = make_plan(assemble(queries), bound.values, has_others, cursor_options, plan);
  if (!is_cached || bound.plan->transientPlan || changes != pg::catalog_changes()) return bound;
  shared->key = std::move(key);
  shared->plan = keep(bound.plan);
  shared->calls = keep(calls);
  shared->estimates = recorder.estimates();
  plan_cache().add(shared);
  return bound;
}

}  // namespace rqlstore::query
