#include "query/probes/probe_paths.h"

#include <algorithm>
#include <utility>

#include "executor/probe_node.h"
#include "pg/extension.h"
#include "pg/join_estimates.h"
#include "pg/nodes.h"
#include "pg/versions.h"
#include "query/call_site.h"
#include "query/planning_scope.h"

extern "C" {
#include <access/sysattr.h>
#include <catalog/pg_type.h>
#include <nodes/makefuncs.h>
#include <nodes/nodeFuncs.h>
#include <optimizer/clauses.h>
#include <optimizer/optimizer.h>
#include <optimizer/paramassign.h>
#include <optimizer/pathnode.h>
#include <optimizer/paths.h>
#include <optimizer/planmain.h>
#include <optimizer/restrictinfo.h>
#include <optimizer/tlist.h>
#include <utils/fmgroids.h>
#include <utils/lsyscache.h>
#include <utils/selfuncs.h>
}

namespace rqlstore::query {

namespace {

// A subquery's queryId is unused, and is copied with it.
constexpr int64_t kFirstMark = 0x72716C0000000000;
// Each takes as long to plan as the call itself.
constexpr size_t kMostJoinPaths = 4;

ProbePaths* current = nullptr;
set_rel_pathlist_hook_type next_hook = nullptr;
get_relation_stats_hook_type next_statistics_hook = nullptr;

// What a path keeps in custom_private.
enum Part : uint8_t { kRoot, kPath, kParameters };

// The functions up to Offers run inside pg::call(), or are called by PostgreSQL.
bool finds_open_equality(Node* node, ParamListInfoData* bound) {
  if (node == nullptr) return false;
  if (IsA(node, Query))
    return query_tree_walker(castNode(Query, node), pg::walker(finds_open_equality), bound, 0);
  if (const auto comparison = comparison_in(node);
      comparison && get_oprrest(comparison->operation) == F_EQSEL) {
    const auto is_known = [&](void* side) {
      return pg::entry([=] { return constant_value(side, bound); }) != nullptr;
    };
    if (!is_known(linitial(comparison->sides)) &&
        (comparison->is_any || !is_known(lsecond(comparison->sides))))
      return true;
  }
  return expression_tree_walker(node, pg::walker(finds_open_equality), bound);
}

Plan* make_plan(PlannerInfo* root, RelOptInfo* subquery, CustomPath* path, List* targets, List* restrictions,
                List* /*inputs*/) {
  // The planner finds a subquery's plan by way of these.
  subquery->subroot = list_nth_node(PlannerInfo, path->custom_private, kRoot);
  subquery->subplan_params = static_cast<List*>(list_nth(path->custom_private, kParameters));
  auto* rows = makeNode(SubqueryScan);
  rows->scan.scanrelid = subquery->relid;
  rows->subplan = create_plan(subquery->subroot, static_cast<Path*>(list_nth(path->custom_private, kPath)));
  if (path->path.param_info != nullptr) process_subquery_nestloop_params(root, subquery->subplan_params);
  Plan& below = rows->scan.plan;
  below.startup_cost = rows->subplan->startup_cost;
  below.total_cost = rows->subplan->total_cost;
  below.plan_rows = rows->subplan->plan_rows;
  below.plan_width = rows->subplan->plan_width;

  auto* probe = makeNode(CustomScan);
  probe->methods = executor::probe_node_methods();
  probe->scan.plan.targetlist = targets;
  probe->scan.plan.qual = extract_actual_clauses(restrictions, false);
  probe->scan.plan.lefttree = &below;
  for (auto* column : pg::items<Var>(pull_var_clause(
           pg::as_node(list_concat_copy(targets, probe->scan.plan.qual)), PVC_RECURSE_PLACEHOLDERS))) {
    if (column->varno == static_cast<int>(subquery->relid))
      below.targetlist = add_to_flat_tlist(below.targetlist, lappend(NIL, column));
  }
  probe->custom_scan_tlist = static_cast<List*>(copyObjectImpl(below.targetlist));
  return &probe->scan.plan;
}

bool is_column(PlannerInfo* /*root*/, RelOptInfo* subquery, EquivalenceClass* /*equals*/,
               EquivalenceMember* member, void* number) {
  const auto* column = reinterpret_cast<const Var*>(pg::without_relabeling(member->em_expr));
  return IsA(column, Var) && column->varno == static_cast<int>(subquery->relid) &&
         column->varattno == *static_cast<int*>(number);
}

List* join_conditions(PlannerInfo* root, RelOptInfo* subquery) {
  List* joins = NIL;
  for (auto* join : pg::items<RestrictInfo>(subquery->joininfo)) {
    if (join_clause_is_movable_to(join, subquery)) joins = lappend(joins, join);
  }
  for (int number = 1; subquery->has_eclass_joins && number <= subquery->max_attr; ++number) {
    joins = list_concat(joins, generate_implied_equalities_for_column(root, subquery, is_column, &number,
                                                                      subquery->lateral_referencers));
  }
  return joins;
}

Node* with_targets(Node* node, List* targets) {
  if (node == nullptr) return nullptr;
  if (!IsA(node, Var)) return expression_tree_mutator(node, pg::walker(with_targets), targets);
  return pg::as_node(
      copyObjectImpl(list_nth_node(TargetEntry, targets, castNode(Var, node)->varattno - 1)->expr));
}

// As PostgreSQL would for any subquery. The node above tests them again.
bool can_move_into_subquery(const RestrictInfo* restriction) {
  Node* condition = pg::as_node(restriction->clause);
  if (restriction->pseudoconstant || contain_volatile_functions(condition) || contain_subplans(condition))
    return false;
  for (const auto* column : pg::items<Var>(pull_var_clause(condition, PVC_INCLUDE_PLACEHOLDERS))) {
    if (!IsA(column, Var) || column->varattno < 1) return false;
  }
  return restriction->security_level == 0;
}

// Moves the subquery's own conditions into the query, and leaves out the columns that nothing reads.
void narrow(Query* query, const RelOptInfo* subquery, const List* restrictions) {
  for (const auto* restriction : pg::items<RestrictInfo>(subquery->baserestrictinfo)) {
    if (can_move_into_subquery(restriction))
      query->jointree->quals = make_and_qual(
          query->jointree->quals, with_targets(pg::as_node(restriction->clause), query->targetList));
  }
  Bitmapset* read = nullptr;
  pull_varattnos(pg::as_node(subquery->reltarget->exprs), subquery->relid, &read);
  for (const auto* restriction : pg::items<RestrictInfo>(restrictions))
    pull_varattnos(pg::as_node(restriction->clause), subquery->relid, &read);
  if (bms_is_member(0 - FirstLowInvalidHeapAttributeNumber, read)) return;
  for (auto* target : pg::items<TargetEntry>(query->targetList)) {
    const Node* value = pg::as_node(target->expr);
    if (!bms_is_member(target->resno - FirstLowInvalidHeapAttributeNumber, read))
      target->expr = &makeNullConst(exprType(value), exprTypmod(value), exprCollation(value))->xpr;
  }
}

Path* add_probe_path(PlannerInfo* root, RelOptInfo* subquery, Query* query, ParamPathInfo* joined) {
  static const CustomPathMethods kMethods = [] {
    CustomPathMethods methods{};
    methods.CustomName = executor::probe_node_methods()->CustomName;
    methods.PlanCustomPath = make_plan;
    return methods;
  }();
  PlannerInfo* inner = pg::versions::plan_subquery(query, root);
  Path* best = fetch_upper_rel(inner, UPPERREL_FINAL, nullptr)->cheapest_total_path;
  auto* probe = makeNode(CustomPath);
  probe->methods = &kMethods;
  probe->custom_private = lappend(lappend(lappend(NIL, inner), best), std::exchange(root->plan_params, NIL));
  Path& path = probe->path;
  path.pathtype = T_CustomScan;
  path.parent = subquery;
  path.pathtarget = subquery->reltarget;
  path.param_info = joined;
  // The planner's own estimate is from no statistics at all.
  double& rows = joined != nullptr ? joined->ppi_rows : subquery->rows;
  path.rows = rows = clamp_row_est(std::min(rows, best->rows));
  path.startup_cost = best->startup_cost;
  path.total_cost = best->total_cost + best->rows * cpu_tuple_cost;
  add_path(subquery, &path);
  return best;
}

// A subquery of ours keeps the number of distinct values of its columns in fdw_private, with zero for
// unknown.
void note_distinct_values(RelOptInfo* subquery, size_t column, double rows_of_one, const List* joins) {
  if (subquery->fdw_private == nullptr) subquery->fdw_private = palloc0(subquery->max_attr * sizeof(double));
  static_cast<double*>(subquery->fdw_private)[column] =
      clamp_row_est(subquery->rows / clamp_row_est(rows_of_one));
  for (auto* join : pg::items<RestrictInfo>(joins)) join->norm_selec = join->outer_selec = -1;
}

uint64_t call_of(const RangeTblEntry* entry) {
  return entry->rtekind == RTE_SUBQUERY && entry->subquery != nullptr
             ? static_cast<uint64_t>(entry->subquery->queryId) - kFirstMark
             : UINT64_MAX;
}

bool examine(PlannerInfo* root, RangeTblEntry* entry, AttrNumber column, VariableStatData* data) {
  for (int i = 1; call_of(entry) <= UINT32_MAX && column > 0 && i < root->simple_rel_array_size; ++i) {
    const RelOptInfo* subquery = root->simple_rte_array[i] == entry ? root->simple_rel_array[i] : nullptr;
    const auto* distinct = subquery != nullptr ? static_cast<const double*>(subquery->fdw_private) : nullptr;
    if (distinct == nullptr || distinct[column - 1] == 0) continue;
    data->statsTuple = pg::statistics_row(distinct[column - 1], 0);
    data->freefunc = heap_freetuple;
    return true;
  }
  return next_statistics_hook != nullptr && next_statistics_hook(root, entry, column, data);
}

// The paths for one call.
class Offers {
 public:
  Offers(PlannerInfo* root, RelOptInfo* subquery, const InlinedCall& inlined, bool has_constants)
      : root_(root), subquery_(subquery), inlined_(inlined), has_constants_(has_constants) {}

  void make() {
    if (subquery_->baserestrictinfo != NIL) offer(nullptr);
    std::vector<Relids> tried;
    for (const auto* join :
         pg::items<RestrictInfo>(pg::call([this] { return join_conditions(root_, subquery_); }))) {
      if (tried.size() == kMostJoinPaths || !probe_in(join->clause, subquery_->relid, inlined_.columns))
        continue;
      const Relids others = pg::call([&] { return bms_difference(join->clause_relids, subquery_->relids); });
      if (std::ranges::any_of(tried, [others](Relids each) { return bms_equal(each, others); })) continue;
      tried.push_back(others);
      offer(pg::call([&] { return get_baserel_parampathinfo(root_, subquery_, others); }));
    }
  }

 private:
  // A list is gone through only where no single value is known, and the query has no order to keep.
  std::vector<Probe> probes_among(const List* restrictions) const {
    std::vector<Probe> values;
    std::vector<Probe> lists;
    for (const auto* restriction : pg::items<RestrictInfo>(restrictions)) {
      const std::optional<Probe> probe = probe_in(restriction->clause, subquery_->relid, inlined_.columns);
      if (probe && (!probe->comparison.is_any || lists.empty()))
        (probe->comparison.is_any ? lists : values).push_back(*probe);
    }
    const bool is_ordered = root_->simple_rte_array[subquery_->relid]->subquery->sortClause != NIL;
    return values.empty() && !is_ordered ? lists : values;
  }

  void offer(ParamPathInfo* joined) {
    const List* restrictions = pg::call([&] {
      return list_concat_copy(joined != nullptr ? joined->ppi_clauses : NIL, subquery_->baserestrictinfo);
    });
    const std::vector<Probe> probes = probes_among(restrictions);
    Query* query = query_for(inlined_, probes, has_constants_);
    if (query == nullptr && joined == nullptr) query = query_for(inlined_, {}, has_constants_);
    if (query == nullptr) return;
    const PlanningScope scope({inlined_.store.relid(store::Shape::kResources)});
    pg::call([&] {
      narrow(query, subquery_, restrictions);
      const Path* best = add_probe_path(root_, subquery_, query, joined);
      if (joined != nullptr && probes.size() == 1 && !probes[0].comparison.is_any)
        note_distinct_values(subquery_, probes[0].column, best->rows, joined->ppi_clauses);
    });
  }

  PlannerInfo* root_;
  RelOptInfo* subquery_;
  const InlinedCall& inlined_;
  bool has_constants_;
};

}  // namespace

bool may_probe(Query* statement, ParamListInfo bound) {
  return pg::call([=] { return finds_open_equality(pg::as_node(statement), bound); }) &&
         pg::extension().function("rdf_probe_term") != InvalidOid;
}

ProbePaths::ProbePaths(const std::vector<InlinedCall>& calls, bool has_constants)
    : calls_(calls), has_constants_(has_constants), outer_(std::exchange(current, this)) {
  static bool is_installed = false;
  if (std::exchange(is_installed, true)) return;
  next_hook = std::exchange(set_rel_pathlist_hook, after_paths);
  next_statistics_hook = std::exchange(get_relation_stats_hook, examine);
}

ProbePaths::~ProbePaths() { current = outer_; }

// Behind an OFFSET, the subquery is not merged with the query around it, and its conditions stay in sight.
void ProbePaths::mark(Query* translation, size_t call) {
  if (translation->limitCount != nullptr || translation->limitOffset != nullptr) return;
  translation->queryId = kFirstMark + static_cast<int64_t>(call);
  translation->limitOffset =
      pg::as_node(pg::call([] { return makeConst(INT8OID, -1, InvalidOid, sizeof(int64), 0, false, true); }));
  translation->limitOption = LIMIT_OPTION_COUNT;
}

void ProbePaths::after_paths(PlannerInfo* root, RelOptInfo* subquery, Index number, RangeTblEntry* entry) {
  if (next_hook != nullptr) next_hook(root, subquery, number, entry);
  if (current == nullptr || call_of(entry) >= current->calls_.size() || subquery->subroot == nullptr ||
      !bms_is_empty(subquery->lateral_relids) || IS_DUMMY_REL(subquery))
    return;
  pg::entry([=] { Offers(root, subquery, current->calls_[call_of(entry)], current->has_constants_).make(); });
}

}  // namespace rqlstore::query
