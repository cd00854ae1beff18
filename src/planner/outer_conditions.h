#pragma once

#include "planner/algebra.h"

namespace rqlstore::planner {

// A filter on the variable that may let more rows pass than the caller's condition, but never fewer. Null if
// there is none.
ExprPtr filter_for(const ExprPtr& variable, const OuterCondition& condition);

// The query, with filters for those of the request's outer conditions that can help it.
QueryPtr with_outer_conditions(const QueryPtr& query, const Request& request);

}  // namespace rqlstore::planner
