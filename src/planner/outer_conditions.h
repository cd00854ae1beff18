#pragma once

#include "planner/algebra.h"

namespace rqlstore::planner {

// The query with those of the request's outer conditions that an index can answer, as further filters.
QueryPtr with_outer_conditions(const QueryPtr& query, const Request& request);

}  // namespace rqlstore::planner
