#include "pg/join_search.h"

#include <utility>

#include "pg/nodes.h"

extern "C" {
#include <miscadmin.h>
#include <optimizer/geqo.h>
#include <optimizer/pathnode.h>
#include <optimizer/paths.h>
}

// PostgreSQL calls all of this, and may jump out of it: nothing here has a destructor or throws.
namespace rqlstore::pg {

namespace {

constexpr int kMostTablesUnpruned = 4;
// What a row will cost in the next join, about.
constexpr double kCostPerRow = 0.3;
// From here on, running takes longer than a wider search.
constexpr double kHighCost = 1000;

bool is_pruning = false;
join_search_hook_type next_hook = nullptr;

double promise(const RelOptInfo* join) {
  return join->cheapest_total_path->total_cost + join->rows * kCostPerRow;
}

int by_promise(const ListCell* left, const ListCell* right) {
  const double difference = promise(lfirst_node(RelOptInfo, left)) - promise(lfirst_node(RelOptInfo, right));
  return difference < 0 ? -1 : difference > 0 ? 1 : 0;
}

// The inner side of an outer join has to be completed by itself, so its parts compete only with each other.
// Zero for other joins.
int region_of(const PlannerInfo* root, const RelOptInfo* join) {
  for (int i = 0; i < list_length(root->join_info_list); ++i) {
    if (bms_is_subset(join->relids, list_nth_node(SpecialJoinInfo, root->join_info_list, i)->min_righthand))
      return i + 1;
  }
  return 0;
}

List* best_of(const PlannerInfo* root, List* joins, int width) {
  list_sort(joins, by_promise);
  auto* taken = static_cast<int*>(palloc0((list_length(root->join_info_list) + 1) * 2 * sizeof(int)));
  List* best = NIL;
  for (auto* join : items<RelOptInfo>(joins)) {
    // One that still needs the values of other tables looks cheaper than it is.
    const int rivals = region_of(root, join) * 2 + (bms_is_empty(join->lateral_relids) ? 0 : 1);
    if (taken[rivals]++ < width) best = lappend(best, join);
  }
  pfree(taken);
  return best;
}

void forget_joins(PlannerInfo* root, int kept) {
  root->join_rel_list = list_truncate(root->join_rel_list, kept);
  root->join_rel_hash = nullptr;
}

// Null if the joins that were kept cannot be completed.
RelOptInfo* search(PlannerInfo* root, List* tables, int width) {
  const int count = list_length(tables);
  root->join_rel_level = static_cast<List**>(palloc0((count + 1) * sizeof(List*)));
  root->join_rel_level[1] = tables;
  for (int level = 2; level <= count; ++level) {
    CHECK_FOR_INTERRUPTS();
    join_search_one_level(root, level);
    for (auto* join : items<RelOptInfo>(root->join_rel_level[level])) {
      generate_partitionwise_join_paths(root, join);
      if (level < count) generate_useful_gather_paths(root, join, false);
      set_cheapest(join);
    }
    root->join_rel_level[level] = best_of(root, root->join_rel_level[level], width);
  }
  const List* whole = std::exchange(root->join_rel_level, nullptr)[count];
  return whole == NIL ? nullptr : linitial_node(RelOptInfo, whole);
}

RelOptInfo* search_joins(PlannerInfo* root, int count, List* tables) {
  if (is_pruning && count > kMostTablesUnpruned) {
    const int known = list_length(root->join_rel_list);
    const bool is_large = count > 12;
    RelOptInfo* join = search(root, tables, is_large ? 1 : 3);
    if (join != nullptr && (is_large || join->cheapest_total_path->total_cost < kHighCost)) return join;
    forget_joins(root, known);
    if (RelOptInfo* better = search(root, tables, is_large ? 4 : 24)) return better;
    forget_joins(root, known);
  }
  if (next_hook != nullptr) return next_hook(root, count, tables);
  return enable_geqo && count >= geqo_threshold ? geqo(root, count, tables)
                                                : standard_join_search(root, count, tables);
}

}  // namespace

PrunedJoinSearch::PrunedJoinSearch(bool is_wanted) : was_active_(std::exchange(is_pruning, is_wanted)) {
  static bool is_installed = false;
  if (!std::exchange(is_installed, true)) next_hook = std::exchange(join_search_hook, search_joins);
}

PrunedJoinSearch::~PrunedJoinSearch() { is_pruning = was_active_; }

}  // namespace rqlstore::pg
