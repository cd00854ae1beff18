#pragma once

#include <vector>

#include "planner/algebra.h"
#include "planner/schema.h"
#include "planner/translate.h"

namespace rqlstore::planner::sql {

// One SELECT that answers the query. `wanted_types` is as in Request.
Translation generate(const Query& query, Schema& schema, const std::vector<ColumnType>& wanted_types);

}  // namespace rqlstore::planner::sql
