#include "query/planning_scope.h"

#include "pg/estimates.h"
#include "pg/settings.h"
#include "planner/translate.h"

extern "C" {
#include <optimizer/cost.h>
#include <optimizer/optimizer.h>
#include <optimizer/planmain.h>
}

namespace rqlstore::query {
namespace {

// With its statements and their indexes.
constexpr double kBytesPerResource = 1000;

constexpr int kDefaultCollapseLimit = 8;

bool prunes_joins() { return (pg::settings::rewrites & planner::kPrunedJoinSearch) != 0; }

bool fits_in_memory(const std::vector<Oid>& dictionaries) {
  double bytes = 0;
  for (const Oid dictionary : dictionaries) bytes += pg::estimated_rows(dictionary) * kBytesPerResource;
  return !dictionaries.empty() && bytes < static_cast<double>(effective_cache_size) * BLCKSZ;
}

}  // namespace

PlanningScope::PlanningScope(const std::vector<Oid>& dictionaries) : join_search_(prunes_joins()) {
  // These plans have many small nodes, and compiling them takes longer than running them.
  settings_.set("jit", "off");
  // A parallel worker must first load this library, which takes far longer than starting it.
  if (parallel_setup_cost == DEFAULT_PARALLEL_SETUP_COST) settings_.set("parallel_setup_cost", "40000");
  if (prunes_joins() && from_collapse_limit == kDefaultCollapseLimit &&
      join_collapse_limit == kDefaultCollapseLimit) {
    settings_.set("from_collapse_limit", "24");
    settings_.set("join_collapse_limit", "24");
  }
  // These have no form that works on batches, and trying them takes time.
  if (!dictionaries.empty()) {
    for (const char* method :
         {"enable_mergejoin", "enable_parallel_hash", "enable_parallel_append", "enable_memoize"})
      settings_.set(method, "off");
  }
  // The default costs are a disk's, and would have whole tables read to avoid a few probes of an index.
  const bool has_default_costs =
      random_page_cost == DEFAULT_RANDOM_PAGE_COST && seq_page_cost == DEFAULT_SEQ_PAGE_COST;
  if (has_default_costs && fits_in_memory(dictionaries)) {
    settings_.set("random_page_cost", "0.3");
    settings_.set("seq_page_cost", "0.1");
  }
  // A row costs less in a batch, and no less from an index.
  if (!dictionaries.empty() && cpu_tuple_cost == DEFAULT_CPU_TUPLE_COST &&
      cpu_index_tuple_cost == DEFAULT_CPU_INDEX_TUPLE_COST) {
    settings_.set("cpu_tuple_cost", "0.004");
    settings_.set("cpu_index_tuple_cost", "0.015");
  }
}

}  // namespace rqlstore::query
