#include "pg/join_estimates.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "pg/estimates.h"
#include "pg/extension.h"
#include "pg/nodes.h"

extern "C" {
#include <access/htup_details.h>
#include <access/table.h>
#include <catalog/pg_statistic.h>
#include <optimizer/paths.h>
#include <utils/lsyscache.h>
#include <utils/rel.h>
#include <utils/selfuncs.h>
#include <utils/syscache.h>
}

// PostgreSQL calls all of this, and may jump out of it: nothing here has a destructor or throws.
namespace rqlstore::pg {
namespace {

bool is_active = false;
get_relation_stats_hook_type next_statistics_hook = nullptr;
set_rel_pathlist_hook_type next_paths_hook = nullptr;
set_join_pathlist_hook_type next_join_hook = nullptr;

constexpr double kFewestRowsOfAJoin = 4;

// Zero if the member is no column of an analyzed table.
double distinct_values(const PlannerInfo* root, const AppendRelInfo* member, AttrNumber column) {
  const auto* source = static_cast<const Var*>(list_nth(member->translated_vars, column - 1));
  if (source == nullptr || !IsA(source, Var)) return 0;
  const RangeTblEntry* table = root->simple_rte_array[source->varno];
  const RelOptInfo* size = root->simple_rel_array[source->varno];
  if (table->rtekind != RTE_RELATION || size == nullptr) return 0;
  HeapTuple row = SearchSysCache3(STATRELATTINH, ObjectIdGetDatum(table->relid),
                                  Int16GetDatum(source->varattno), BoolGetDatum(table->inh));
  if (row == nullptr) return 0;
  const double distinct = reinterpret_cast<Form_pg_statistic>(GETSTRUCT(row))->stadistinct;
  ReleaseSysCache(row);
  return distinct < 0 ? -distinct * size->tuples : distinct;
}

bool examine_literals(const RangeTblEntry* table, AttrNumber column, VariableStatData* data) {
  if (SearchSysCacheExists3(STATRELATTINH, ObjectIdGetDatum(table->relid), Int16GetDatum(column),
                            BoolGetDatum(table->inh)))
    return false;
  const Oid type = get_atttype(table->relid, column);
  const double distinct =
      entry([=] { return type == extension().literal_type ? estimated_distinct_keys(table->relid) : 0; });
  if (distinct < 1) return false;
  data->statsTuple = statistics_row(distinct, 0);
  data->freefunc = heap_freetuple;
  return true;
}

bool examine(PlannerInfo* root, RangeTblEntry* entry, AttrNumber column, VariableStatData* data) {
  if (next_statistics_hook != nullptr && next_statistics_hook(root, entry, column, data)) return true;
  if (is_active && entry->rtekind == RTE_RELATION && column > 0) return examine_literals(entry, column, data);
  if (!is_active || entry->rtekind != RTE_SUBQUERY || !entry->inh || entry->security_barrier || column <= 0)
    return false;
  double sum = 0;
  double most = 0;
  for (const auto* member : items<AppendRelInfo>(root->append_rel_list)) {
    if (root->simple_rte_array[member->parent_relid] != entry) continue;
    const double distinct = distinct_values(root, member, column);
    sum += distinct;
    most = std::max(most, distinct);
  }
  if (sum < 1) return false;
  // Classes seldom share their instances, but related properties mostly lead to the same objects.
  const bool is_object = strcmp(strVal(list_nth(entry->eref->colnames, column - 1)), "object") == 0;
  data->statsTuple = statistics_row(is_object ? most : sum, 0);
  data->freefunc = heap_freetuple;
  return true;
}

void order_by_distinct_values(PlannerInfo* root, EquivalenceClass* equals) {
  struct Column {
    double distinct;
    int position;
    void* member;
  };
  const int count = list_length(equals->ec_members);
  auto* columns = static_cast<Column*>(palloc(count * sizeof(Column)));
  for (int i = 0; i < count; ++i) {
    auto* member = list_nth_node(EquivalenceMember, equals->ec_members, i);
    columns[i] = {HUGE_VAL, i, member};
    if (member->em_is_child || !IsA(member->em_expr, Var)) continue;
    VariableStatData statistics;
    bool is_guess = false;
    examine_variable(root, reinterpret_cast<Node*>(member->em_expr), 0, &statistics);
    const double distinct = get_variable_numdistinct(&statistics, &is_guess);
    ReleaseVariableStats(statistics);
    if (!is_guess) columns[i].distinct = distinct;
  }
  std::sort(columns, columns + count, [](const Column& left, const Column& right) {
    return std::pair(left.distinct, left.position) < std::pair(right.distinct, right.position);
  });
  for (int i = 0; i < count; ++i) lfirst(list_nth_cell(equals->ec_members, i)) = columns[i].member;
  pfree(columns);
}

// After the last table of a query level, all have their sizes and none has been joined.
void after_paths(PlannerInfo* root, RelOptInfo* table, Index number, RangeTblEntry* entry) {
  if (next_paths_hook != nullptr) next_paths_hook(root, table, number, entry);
  if (!is_active || table->reloptkind != RELOPT_BASEREL) return;
  for (int later = static_cast<int>(number) + 1; later < root->simple_rel_array_size; ++later) {
    const RelOptInfo* other = root->simple_rel_array[later];
    if (other != nullptr && other->reloptkind == RELOPT_BASEREL) return;
  }
  for (auto* equals : items<EquivalenceClass>(root->eq_classes)) {
    if (!equals->ec_has_const && bms_num_members(equals->ec_relids) > 2)
      order_by_distinct_values(root, equals);
  }
}

void after_join(PlannerInfo* root, RelOptInfo* join, RelOptInfo* outer, RelOptInfo* inner, JoinType type,
                JoinPathExtraData* extra) {
  if (next_join_hook != nullptr) next_join_hook(root, join, outer, inner, type, extra);
  if (!is_active || join->rows >= kFewestRowsOfAJoin || join->rows == 0) return;
  join->rows = kFewestRowsOfAJoin;
  for (auto* path : items<Path>(join->pathlist)) {
    if (path->param_info == nullptr) path->rows = join->rows;
  }
}

}  // namespace

HeapTuple statistics_row(double distinct, double share_of_nulls) {
  std::array<Datum, Natts_pg_statistic> values{};
  std::array<bool, Natts_pg_statistic> nulls{};
  std::fill(nulls.begin() + Anum_pg_statistic_stanumbers1 - 1, nulls.end(), true);
  values[Anum_pg_statistic_stadistinct - 1] = Float4GetDatum(static_cast<float>(distinct));
  values[Anum_pg_statistic_stanullfrac - 1] = Float4GetDatum(static_cast<float>(share_of_nulls));
  Relation catalog = table_open(StatisticRelationId, AccessShareLock);
  HeapTuple row = heap_form_tuple(RelationGetDescr(catalog), values.data(), nulls.data());
  table_close(catalog, AccessShareLock);
  return row;
}

JoinEstimates::JoinEstimates() : was_active_(std::exchange(is_active, true)) {
  static bool is_installed = false;
  if (std::exchange(is_installed, true)) return;
  next_statistics_hook = std::exchange(get_relation_stats_hook, examine);
  next_paths_hook = std::exchange(set_rel_pathlist_hook, after_paths);
  next_join_hook = std::exchange(set_join_pathlist_hook, after_join);
}

JoinEstimates::~JoinEstimates() { is_active = was_active_; }

}  // namespace rqlstore::pg
