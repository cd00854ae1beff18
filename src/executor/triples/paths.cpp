#include "executor/triples/paths.h"

#include <cstring>
#include <utility>

#include "executor/triples/census.h"
#include "executor/triples/node.h"
#include "pg/extension.h"
#include "pg/guard.h"
#include "pg/join_estimates.h"
#include "pg/nodes.h"
#include "store/catalogue/format.h"

extern "C" {
#include <catalog/pg_class.h>
#include <optimizer/cost.h>
#include <optimizer/optimizer.h>
#include <optimizer/pathnode.h>
#include <optimizer/paths.h>
#include <optimizer/plancat.h>
#include <optimizer/restrictinfo.h>
#include <parser/parsetree.h>
#include <utils/fmgroids.h>
#include <utils/lsyscache.h>
#include <utils/selfuncs.h>
}

// PostgreSQL calls all of this, and may jump out of it: nothing here has a destructor or throws.
namespace rqlstore::executor {

namespace {

using Columns = store::StatementColumn;

constexpr double kCostPerProbe = 0.6;
constexpr double kCostPerFoundRow = 0.1;
// Relative to a row of a sequential scan.
constexpr double kScannedRow = 1.5;
constexpr double kImpliedRow = 4;

get_relation_info_hook_type next_info_hook = nullptr;
get_relation_stats_hook_type next_statistics_hook = nullptr;
set_rel_pathlist_hook_type next_paths_hook = nullptr;

// What the planner keeps in the table's fdw_private.
struct Scanned {
  planner::TripleScan what;
  TripleCensus census;
  Oid text_key_function;
};

std::optional<planner::TripleScan> scan_named_by(const RangeTblEntry* entry) {
  if (entry->rtekind != RTE_RELATION || entry->inh || entry->relkind != RELKIND_RELATION) return std::nullopt;
  const auto what = planner::TripleScan::named(entry->eref->aliasname);
  return what && strcmp(get_rel_name(entry->relid), store::table_name(store::Shape::kStatements)) == 0
             ? what
             : std::nullopt;
}

const Scanned& scanned_by(const RelOptInfo* table) {
  return *static_cast<const Scanned*>(table->fdw_private);
}

void describe(PlannerInfo* root, Oid relid, bool is_parent, RelOptInfo* table) {
  if (next_info_hook != nullptr) next_info_hook(root, relid, is_parent, table);
  const auto what = scan_named_by(planner_rt_fetch(table->relid, root));
  if (!what) return;
  auto* scanned = static_cast<Scanned*>(palloc(sizeof(Scanned)));
  pg::entry([&] {
    // This checks the columns.
    store::open_table(relid, store::Shape::kStatements, pg::kRead);
    *scanned = Scanned{*what, census_of(relid, *what), pg::extension().function("rdf_text_key")};
  });
  table->fdw_private = scanned;
  table->tuples = scanned->census.rows;
  table->indexlist = NIL;
}

// Null unless the entry is one of ours.
const Scanned* scanned_for(const PlannerInfo* root, const RangeTblEntry* entry) {
  if (!scan_named_by(entry)) return nullptr;
  for (int i = 1; i < root->simple_rel_array_size; ++i) {
    if (root->simple_rte_array[i] == entry && root->simple_rel_array[i] != nullptr)
      return &scanned_by(root->simple_rel_array[i]);
  }
  return nullptr;
}

bool examine(PlannerInfo* root, RangeTblEntry* entry, AttrNumber column, VariableStatData* data) {
  const Scanned* scanned = scanned_for(root, entry);
  if (scanned == nullptr)
    return next_statistics_hook != nullptr && next_statistics_hook(root, entry, column, data);
  const TripleCensus& census = scanned->census;
  const std::array distinct = {census.subjects, census.properties, census.objects, census.values, 1.0, 1.0};
  if (column <= 0) return true;
  const bool is_object = column - 1 == Columns::kObject || column - 1 == Columns::kValue;
  const double nulls = column - 1 >= Columns::kGraphs ? 0.9 : is_object && scanned->what.statements ? 0.5 : 0;
  data->statsTuple = pg::statistics_row(distinct[column - 1], nulls);
  data->freefunc = heap_freetuple;
  return true;
}

// kKeyCount if the expression is no key of the table.
TripleKey key_in(void* expression, const RelOptInfo* table) {
  Node* node = pg::without_relabeling(expression);
  const bool is_text_key =
      IsA(node, FuncExpr) && castNode(FuncExpr, node)->funcid == scanned_by(table).text_key_function;
  if (is_text_key) node = pg::without_relabeling(linitial(castNode(FuncExpr, node)->args));
  if (!IsA(node, Var) || castNode(Var, node)->varno != static_cast<int>(table->relid)) return kKeyCount;
  const int column = castNode(Var, node)->varattno - 1;
  if (is_text_key) return column == Columns::kValue ? kTextKey : kKeyCount;
  return column >= 0 && column <= Columns::kObject ? static_cast<TripleKey>(column) : kKeyCount;
}

using KeyValues = std::array<Node*, kKeyCount>;

KeyValues keys_among(const List* restrictions, const RelOptInfo* table) {
  KeyValues keys{};
  for (const auto* restriction : pg::items<RestrictInfo>(restrictions)) {
    const auto* test = reinterpret_cast<const OpExpr*>(restriction->clause);
    if (!IsA(test, OpExpr) || restriction->pseudoconstant) continue;
    const Oid function = get_opcode(test->opno);
    for (int side = 0; side < 2 && (function == F_INT8EQ || function == F_BYTEAEQ); ++side) {
      const TripleKey key = key_in(list_nth(test->args, side), table);
      Node* other = pg::as_node(list_nth(test->args, 1 - side));
      const bool is_known = !bms_is_member(static_cast<int>(table->relid),
                                           side == 0 ? restriction->right_relids : restriction->left_relids);
      if (key != kKeyCount && keys[key] == nullptr && is_known && !contain_volatile_functions(other))
        keys[key] = other;
    }
  }
  return keys;
}

Plan* make_plan(PlannerInfo* /*root*/, RelOptInfo* table, CustomPath* /*path*/, List* targets,
                List* restrictions, List* /*inputs*/) {
  auto* scan = makeNode(CustomScan);
  scan->methods = triple_node_methods();
  scan->scan.scanrelid = table->relid;
  scan->scan.plan.targetlist = targets;
  scan->scan.plan.qual = extract_actual_clauses(restrictions, false);
  const KeyValues keys = keys_among(restrictions, table);
  for (int key = 0; key < kKeyCount; ++key) {
    if (keys[key] == nullptr) continue;
    scan->custom_private = lappend_int(scan->custom_private, key);
    scan->custom_exprs = lappend(scan->custom_exprs, copyObjectImpl(keys[key]));
  }
  return &scan->scan.plan;
}

double cost_of(const Scanned& scanned, const KeyValues& keys, double cost_per_test) {
  const TripleCensus& census = scanned.census;
  const double scanned_row =
      (scanned.what.implied ? kImpliedRow : kScannedRow) * cpu_tuple_cost + cost_per_test;
  const double found_row = kCostPerFoundRow + cost_per_test;
  const auto tables = [&](double all) { return keys[kPropertyKey] != nullptr ? 1 : all; };
  if (keys[kSubjectKey] != nullptr) {
    const double rows = census.rows / census.subjects;
    return (1 + (scanned.what.statements ? tables(rows) : 0)) * kCostPerProbe + rows * found_row;
  }
  if (keys[kObjectKey] != nullptr)
    return (1 + tables(census.tables_with_objects)) * kCostPerProbe +
           census.rows / census.objects * (scanned.what.statements ? found_row : scanned_row);
  if (keys[kTextKey] != nullptr)
    return (1 + tables(census.tables_with_values)) * kCostPerProbe + census.rows / census.values * found_row;
  return tables(census.properties) * kCostPerProbe +
         census.rows / (keys[kPropertyKey] != nullptr ? census.properties : 1) * scanned_row;
}

void add_scan(PlannerInfo* root, RelOptInfo* table, Relids outer) {
  static const CustomPathMethods kMethods = [] {
    CustomPathMethods methods{};
    methods.CustomName = triple_node_methods()->CustomName;
    methods.PlanCustomPath = make_plan;
    return methods;
  }();
  auto* scan = makeNode(CustomPath);
  scan->methods = &kMethods;
  Path& path = scan->path;
  path.pathtype = T_CustomScan;
  path.parent = table;
  path.pathtarget = table->reltarget;
  path.param_info = get_baserel_parampathinfo(root, table, bms_union(outer, table->lateral_relids));
  path.rows = path.param_info != nullptr ? path.param_info->ppi_rows : table->rows;
  List* restrictions = list_concat_copy(table->baserestrictinfo,
                                        path.param_info != nullptr ? path.param_info->ppi_clauses : NIL);
  QualCost tests;
  cost_qual_eval(&tests, restrictions, root);
  path.startup_cost = tests.startup + kCostPerProbe;
  path.total_cost =
      tests.startup + cost_of(scanned_by(table), keys_among(restrictions, table), tests.per_tuple);
  add_path(table, &path);
}

bool is_key_member(PlannerInfo* /*root*/, RelOptInfo* table, EquivalenceClass* /*equals*/,
                   EquivalenceMember* member, void* key) {
  return key_in(member->em_expr, table) == *static_cast<TripleKey*>(key);
}

void replace_paths(PlannerInfo* root, RelOptInfo* table, Index number, RangeTblEntry* entry) {
  if (next_paths_hook != nullptr) next_paths_hook(root, table, number, entry);
  if (!scan_named_by(entry) || IS_DUMMY_REL(table)) return;
  table->pathlist = table->partial_pathlist = NIL;
  table->consider_parallel = false;
  add_scan(root, table, nullptr);

  List* joins = NIL;
  for (auto* join : pg::items<RestrictInfo>(table->joininfo)) {
    if (join_clause_is_movable_to(join, table) && keys_among(lappend(NIL, join), table) != KeyValues{})
      joins = lappend(joins, join);
  }
  for (TripleKey key : {kSubjectKey, kPropertyKey, kObjectKey, kTextKey}) {
    if (table->has_eclass_joins)
      joins = list_concat(joins, generate_implied_equalities_for_column(root, table, is_key_member, &key,
                                                                        table->lateral_referencers));
  }
  for (const auto* join : pg::items<RestrictInfo>(joins))
    add_scan(root, table, bms_difference(join->clause_relids, table->relids));
}

}  // namespace

void offer_triple_scans() {
  next_info_hook = std::exchange(get_relation_info_hook, describe);
  next_statistics_hook = std::exchange(get_relation_stats_hook, examine);
  next_paths_hook = std::exchange(set_rel_pathlist_hook, replace_paths);
}

}  // namespace rqlstore::executor
