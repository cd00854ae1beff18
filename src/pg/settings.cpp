#include <climits>

#include "pg/datum.h"
#include "pg/settings.h"

extern "C" {
#include <utils/guc.h>
}

namespace rqlstore::pg::settings {

int max_warnings = 100;
int progress_interval_ms = 5000;
int uri_cache_kb = 16 * 1024;

namespace {
char* store = nullptr;
}

void define() {
  DefineCustomStringVariable("rqlstore.store",
                             "The store that a function uses when its store argument is null.", nullptr,
                             &store, "rdf", PGC_USERSET, 0, nullptr, nullptr, nullptr);
  DefineCustomIntVariable("rqlstore.max_warnings", "How many warnings and skipped statements a load reports.",
                          "The rest are only counted.", &max_warnings, max_warnings, 0, 1000000, PGC_USERSET,
                          0, nullptr, nullptr, nullptr);
  DefineCustomIntVariable("rqlstore.progress_interval", "Time between a long load's progress notices.",
                          "Zero turns them off.", &progress_interval_ms, progress_interval_ms, 0, INT_MAX,
                          PGC_USERSET, GUC_UNIT_MS, nullptr, nullptr, nullptr);
  DefineCustomIntVariable(
      "rqlstore.uri_cache", "Memory in which a connection keeps the URIs of recent results.", nullptr,
      &uri_cache_kb, uri_cache_kb, 0, 1024 * 1024, PGC_USERSET, GUC_UNIT_KB, nullptr, nullptr, nullptr);
  MarkGUCPrefixReserved("rqlstore");
}

const char* default_store() { return store; }

std::string store_name(FunctionCallInfo fcinfo, int argument) {
  return std::string(optional_argument(fcinfo, argument).value_or(store));
}

}  // namespace rqlstore::pg::settings
