#pragma once

#include "query/call.h"
#include "store/write/change.h"

namespace rqlstore::query {

// Runs the operations of a request in order.
store::Change::Counts run_sparql_update(const Call& call);

}  // namespace rqlstore::query
