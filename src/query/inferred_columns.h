#pragma once

#include "query/call.h"
#include "query/call_finder.h"
#include "store/catalogue/store.h"

extern "C" {
#include <nodes/parsenodes.h>
}

// The columns that a call is given follow the data, and a prepared statement outlives changes of that.
namespace rqlstore::query {

// Fixes the call's store, in such a way that PostgreSQL analyzes the statement again when its catalogue
// changes.
void note_inferred_columns(const CallSite& site, const store::Store& store);

// PL/pgSQL compiles each use of a record's field for the type that it had then, and only analyzes it again
// when told to. This tells it, if the same call has had other columns before.
void renew_functions_if_changed(const Call& call, const std::vector<planner::Column>& columns);

// Throws if the columns no longer fit in the active snapshot, which a
// change can reach before its news reaches this connection.
void confirm_inferred_columns(const std::vector<FoundCall>& calls);

}  // namespace rqlstore::query
