#pragma once

#include "planner/rewrite/bindings.h"
#include "planner/rewrite/context.h"

namespace rqlstore::planner::federation {

// Where a Select has nothing to join but one fragment, the members can do a part of what follows: keep the
// first rows of a slice, or form the groups of their own rows. Any other query stays as it is. `outer` are
// the variables that may be bound around it.
QueryPtr with_partial_work(const QueryPtr& query, const rewrite::Variables& outer, rewrite::Context& context);

}  // namespace rqlstore::planner::federation
