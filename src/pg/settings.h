#pragma once

#include <string>

#include "pg/guard.h"

// The rqlstore.* settings.
namespace rqlstore::pg::settings {

extern int max_warnings;
extern int progress_interval_ms;
extern int uri_cache_kb;

void define();

// The function's `store` argument, or the setting rqlstore.store if that is null.
std::string store_name(FunctionCallInfo fcinfo, int argument);
const char* default_store();

}  // namespace rqlstore::pg::settings
