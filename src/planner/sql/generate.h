#pragma once

#include <vector>

#include "planner/algebra.h"
#include "planner/schema.h"
#include "planner/translate.h"

namespace rqlstore::planner::sql {

// One SELECT that answers the query.
Translation generate(const QueryPtr& query, Schema& schema, const Request& request);

}  // namespace rqlstore::planner::sql
