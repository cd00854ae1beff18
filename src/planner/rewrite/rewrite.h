#pragma once

#include "planner/algebra.h"
#include "planner/schema.h"

namespace rqlstore::planner::rewrite {

// A query with the same rows, in the form that sql/ takes. `rewrites` has the bits of those to use.
QueryPtr rewritten(const QueryPtr& query, Schema& schema, uint32_t rewrites);

}  // namespace rqlstore::planner::rewrite
