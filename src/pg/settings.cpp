#include <climits>

#include "pg/datum.h"
#include "pg/settings.h"

extern "C" {
#include <utils/guc.h>
#include <utils/guc_tables.h>
#include <utils/plancache.h>
#include <utils/rls.h>
}

namespace rqlstore::pg::settings {

int max_warnings = 100;
int progress_interval_ms = 5000;
int uri_cache_kb = 16 * 1024;
int plan_cache_kb = 8 * 1024;
int max_rule_rounds = 1000;
int max_rule_matches = 1000000;
bool union_default_graph = false;

namespace {

char* store = nullptr;

// A prepared statement has been planned for the old value.
void on_store(const char* value, void* /*extra*/) {
  if (store != nullptr && value != nullptr && strcmp(value, store) != 0) ResetPlanCache();
}

void on_union_default_graph(bool value, void* /*extra*/) {
  if (value != union_default_graph) ResetPlanCache();
}

}  // namespace

void define() {
  DefineCustomStringVariable("rqlstore.store",
                             "The store that a function uses when its store argument is null.", nullptr,
                             &store, "rdf", PGC_USERSET, GUC_EXPLAIN, nullptr, on_store, nullptr);
  DefineCustomBoolVariable("rqlstore.union_default_graph",
                           "Makes SPARQL's default graph the union of all graphs.",
                           "Otherwise it is the unnamed graph.", &union_default_graph, false, PGC_USERSET,
                           GUC_EXPLAIN, nullptr, on_union_default_graph, nullptr);
  DefineCustomIntVariable("rqlstore.plan_cache",
                          "Memory in which a connection keeps the plans of recent queries.",
                          "Zero turns the cache off.", &plan_cache_kb, plan_cache_kb, 0, 1024 * 1024,
                          PGC_USERSET, GUC_UNIT_KB, nullptr, nullptr, nullptr);
  DefineCustomIntVariable("rqlstore.max_warnings", "How many warnings and skipped statements a load reports.",
                          "The rest are only counted.", &max_warnings, max_warnings, 0, 1000000, PGC_USERSET,
                          0, nullptr, nullptr, nullptr);
  DefineCustomIntVariable("rqlstore.progress_interval", "Time between a long load's progress notices.",
                          "Zero turns them off.", &progress_interval_ms, progress_interval_ms, 0, INT_MAX,
                          PGC_USERSET, GUC_UNIT_MS, nullptr, nullptr, nullptr);
  DefineCustomIntVariable(
      "rqlstore.uri_cache", "Memory in which a connection keeps the URIs of recent results.", nullptr,
      &uri_cache_kb, uri_cache_kb, 0, 1024 * 1024, PGC_USERSET, GUC_UNIT_KB, nullptr, nullptr, nullptr);
  DefineCustomIntVariable(
      "rqlstore.max_rule_rounds", "In how many rounds of one change a rule may compute new values.", nullptr,
      &max_rule_rounds, max_rule_rounds, 1, INT_MAX, PGC_USERSET, 0, nullptr, nullptr, nullptr);
  DefineCustomIntVariable("rqlstore.max_rule_matches",
                          "How often a rule that computes values may match in one change.",
                          "Its first three rounds do not count.", &max_rule_matches, max_rule_matches, 1,
                          INT_MAX, PGC_USERSET, 0, nullptr, nullptr, nullptr);
  MarkGUCPrefixReserved("rqlstore");
}

const char* default_store() { return store; }

std::string store_name(FunctionCallInfo fcinfo, int argument) {
  return std::string(optional_argument(fcinfo, argument).value_or(store));
}

std::string for_planning() {
  int count = 0;
  config_generic** changed = call([&] { return get_explain_guc_options(&count); });
  std::string values = row_security ? "" : "no row security";
  for (int i = 0; i < count; ++i) {
    const char* name = changed[i]->name;
    values.append(1, '\0').append(name).append("=").append(
        call([name] { return GetConfigOption(name, false, false); }));
  }
  return values;
}

}  // namespace rqlstore::pg::settings
