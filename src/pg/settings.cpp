#include <algorithm>
#include <climits>
#include <utility>

#include "pg/datum.h"
#include "pg/settings.h"
#include "planner/translate.h"

extern "C" {
#include <access/xact.h>
#include <utils/builtins.h>
#include <utils/guc.h>
#include <utils/guc_tables.h>
#include <utils/memutils.h>
#include <utils/plancache.h>
#include <utils/rls.h>
}

namespace rqlstore::pg::settings {

int max_warnings;
int progress_interval_ms;
int uri_cache_kb;
int plan_cache_kb;
int max_rule_rounds;
int max_rule_matches;
bool union_default_graph;
bool is_restricted;
uint32_t rewrites = planner::kAllRewrites;
bool is_definition_postponed = false;

namespace {

struct Number {
  const char* name;
  int* value;
  int initial;
  int least;
  int most;
  int unit;
  const char* summary;
  const char* detail = nullptr;
};

constexpr int kGigabyte = 1024 * 1024;
constexpr Number kNumbers[] = {
    {"rqlstore.plan_cache", &plan_cache_kb, 8 * 1024, 0, kGigabyte, GUC_UNIT_KB,
     "Memory in which a connection keeps the plans of recent queries.", "Zero turns the cache off."},
    {"rqlstore.max_warnings", &max_warnings, 100, 0, 1000000, 0,
     "How many warnings and skipped statements a load reports.", "The rest are only counted."},
    {"rqlstore.progress_interval", &progress_interval_ms, 5000, 0, INT_MAX, GUC_UNIT_MS,
     "Time between a long load's progress notices.", "Zero turns them off."},
    {"rqlstore.uri_cache", &uri_cache_kb, 16 * 1024, 0, kGigabyte, GUC_UNIT_KB,
     "Memory in which a connection keeps the URIs of recent results."},
    {"rqlstore.max_rule_rounds", &max_rule_rounds, 1000, 1, INT_MAX, 0,
     "In how many rounds of one change a rule may compute new values."},
    {"rqlstore.max_rule_matches", &max_rule_matches, 1000000, 1, INT_MAX, 0,
     "How often a rule that computes values may match in one change.",
     "Its first three rounds do not count."},
};
constexpr const char* kStoreName = "rqlstore.store";
constexpr const char* kDefaultStore = "rdf";
constexpr const char* kUnionName = "rqlstore.union_default_graph";

constexpr const char* kRestrictedName = "rqlstore.restricted";

char* store = nullptr;
char* disabled_rewrites = nullptr;

// Until a setting is defined, PostgreSQL keeps its value as text, which cannot change during a parallel plan.
void read_placeholders() {
  const auto text_of = [](const char* name) {
    const char* text = GetConfigOption(name, true, false);
    return text == nullptr ? "" : text;
  };
  store = MemoryContextStrdup(TopMemoryContext,
                              *text_of(kStoreName) == '\0' ? kDefaultStore : text_of(kStoreName));
  if (!parse_bool(text_of(kUnionName), &union_default_graph)) union_default_graph = false;
  if (!parse_bool(text_of(kRestrictedName), &is_restricted)) is_restricted = false;
  for (const Number& number : kNumbers) {
    const bool is_valid = parse_int(text_of(number.name), number.value, number.unit, nullptr) &&
                          *number.value >= number.least && *number.value <= number.most;
    if (!is_valid) *number.value = number.initial;
  }
}

// A prepared statement has been planned for the old value.
void on_store(const char* value, void* /*extra*/) {
  if (store != nullptr && value != nullptr && strcmp(value, store) != 0) ResetPlanCache();
}

void on_union_default_graph(bool value, void* /*extra*/) {
  if (value != union_default_graph) ResetPlanCache();
}

// Absent if a name is unknown.
std::optional<uint32_t> rewrites_named(std::string_view list) {
  constexpr std::string_view kSeparators = ", ";
  uint32_t named = 0;
  for (size_t start = 0; (start = list.find_first_not_of(kSeparators)) != list.npos;) {
    const std::string_view name = list.substr(start, list.find_first_of(kSeparators, start) - start);
    const size_t bit = std::ranges::find(planner::kRewriteNames, name) - std::begin(planner::kRewriteNames);
    if (bit == std::size(planner::kRewriteNames) && name != "all") return std::nullopt;
    named |= name == "all" ? planner::kAllRewrites : 1U << bit;
    list.remove_prefix(start + name.size());
  }
  return named;
}

bool check_disabled_rewrites(char** value, void** /*extra*/, GucSource /*source*/) {
  return rewrites_named(*value).has_value();
}

void on_disabled_rewrites(const char* value, void* /*extra*/) {
  const uint32_t enabled = planner::kAllRewrites & ~rewrites_named(value).value_or(0);
  if (std::exchange(rewrites, enabled) != enabled) ResetPlanCache();
}

}  // namespace

void define() {
  // PostgreSQL refuses to give a new setting its value during a parallel plan, and would reset it.
  is_definition_postponed = IsInParallelMode();
  if (is_definition_postponed) return read_placeholders();

  store = nullptr;
  DefineCustomStringVariable(kStoreName, "The store that a function uses when its store argument is null.",
                             nullptr, &store, kDefaultStore, PGC_USERSET, GUC_EXPLAIN, nullptr, on_store,
                             nullptr);
  union_default_graph = false;
  DefineCustomBoolVariable(kUnionName, "Makes SPARQL's default graph the union of all graphs.",
                           "Otherwise it is the unnamed graph.", &union_default_graph, false, PGC_USERSET,
                           GUC_EXPLAIN, nullptr, on_union_default_graph, nullptr);
  is_restricted = false;
  DefineCustomBoolVariable(kRestrictedName, "Refuses sql: calls and the server's files.", nullptr,
                           &is_restricted, false, PGC_USERSET, GUC_NO_SHOW_ALL, nullptr, nullptr, nullptr);
  DefineCustomStringVariable("rqlstore.disabled_rewrites", "Optimizations to leave out, to find a fault.",
                             "A list of their names, or all.", &disabled_rewrites, "", PGC_USERSET,
                             GUC_NO_SHOW_ALL, check_disabled_rewrites, on_disabled_rewrites, nullptr);
  for (const Number& number : kNumbers) {
    *number.value = number.initial;
    DefineCustomIntVariable(number.name, number.summary, number.detail, number.value, number.initial,
                            number.least, number.most, PGC_USERSET, number.unit, nullptr, nullptr, nullptr);
  }
  MarkGUCPrefixReserved("rqlstore");
}

const char* default_store() { return store; }

std::string store_name(FunctionCallInfo fcinfo, int argument) {
  return std::string(optional_argument(fcinfo, argument).value_or(store));
}

std::string for_planning() {
  int count = 0;
  config_generic** changed = call([&] { return get_explain_guc_options(&count); });
  std::string values = std::to_string(rewrites) + (row_security ? "" : " no row security");
  for (int i = 0; i < count; ++i) {
    const char* name = changed[i]->name;
    values.append(1, '\0').append(name).append("=").append(
        call([name] { return GetConfigOption(name, false, false); }));
  }
  return values;
}

}  // namespace rqlstore::pg::settings
