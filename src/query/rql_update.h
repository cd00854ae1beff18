#pragma once

#include "query/call.h"
#include "store/write/change.h"

namespace rqlstore::query {

// Runs an insert, delete, replace, create view or drop view.
store::Change::Counts run_rql_update(const Call& call);

}  // namespace rqlstore::query
