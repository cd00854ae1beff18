#include "query/planning_scope.h"

#include "pg/estimates.h"

extern "C" {
#include <optimizer/cost.h>
#include <optimizer/optimizer.h>
}

namespace rqlstore::query {
namespace {

// With its statements and their indexes.
constexpr double kBytesPerResource = 1000;

bool fits_in_memory(const std::vector<Oid>& dictionaries) {
  double bytes = 0;
  for (const Oid dictionary : dictionaries) bytes += pg::estimated_rows(dictionary) * kBytesPerResource;
  return !dictionaries.empty() && bytes < static_cast<double>(effective_cache_size) * BLCKSZ;
}

}  // namespace

PlanningScope::PlanningScope(const std::vector<Oid>& dictionaries) {
  // These plans have many small nodes, and compiling them takes longer than running them.
  settings_.set("jit", "off");
  // A parallel worker must first load this library, which takes ten times as long as starting it.
  if (parallel_setup_cost == DEFAULT_PARALLEL_SETUP_COST) settings_.set("parallel_setup_cost", "10000");
  // The default costs are a disk's, and would have whole tables read to avoid a few probes of an index.
  const bool has_default_costs =
      random_page_cost == DEFAULT_RANDOM_PAGE_COST && seq_page_cost == DEFAULT_SEQ_PAGE_COST;
  if (has_default_costs && fits_in_memory(dictionaries)) {
    settings_.set("random_page_cost", "0.3");
    settings_.set("seq_page_cost", "0.2");
  }
}

}  // namespace rqlstore::query
