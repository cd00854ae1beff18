#pragma once

#include <cstdint>
#include <string>

#include "pg/guard.h"

// The rqlstore.* settings.
namespace rqlstore::pg::settings {

extern int max_warnings;
extern int progress_interval_ms;
extern int uri_cache_kb;
extern int plan_cache_kb;
extern int max_rule_rounds;
extern int max_rule_matches;
extern bool union_default_graph;
// Queries come from strangers: no SQL functions, and no files.
extern bool is_restricted;
// The bits of planner::Rewrite that are not turned off.
extern uint32_t rewrites;

// While this is true, the values above are right but the settings are unknown to PostgreSQL. entry() calls
// define() again once it can succeed.
extern bool is_definition_postponed;

void define();

// The function's `store` argument, or the setting rqlstore.store if that is null.
std::string store_name(FunctionCallInfo fcinfo, int argument);
const char* default_store();

// The values of all settings, PostgreSQL's too, that can change a plan and are not at their defaults.
std::string for_planning();

}  // namespace rqlstore::pg::settings
