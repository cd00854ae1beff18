#pragma once

#include <optional>
#include <string>

#include "pg/datum.h"
#include "pg/settings.h"
#include "store/catalogue/store.h"

namespace rqlstore::api {

// An rdf_term argument that must be a resource. Absent if it is null.
std::optional<std::string_view> resource_argument(FunctionCallInfo fcinfo, int index, const char* name);

// A text argument that names a graph. Absent if it is null, and empty for '', which is the unnamed graph.
std::optional<std::string> graph_argument(FunctionCallInfo fcinfo, int index);

// Warns of those among the first three arguments, a triple's terms, that look like prefixed names.
void warn_of_prefixed_names(FunctionCallInfo fcinfo, const store::Store& store);

inline bool flag_argument(FunctionCallInfo fcinfo, int index) {
  return !PG_ARGISNULL(index) && PG_GETARG_BOOL(index);
}

}  // namespace rqlstore::api
