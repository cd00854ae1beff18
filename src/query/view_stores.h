#pragma once

#include "pg/guard.h"

extern "C" {
#include <nodes/parsenodes.h>
}

// A view must give the same rows to every reader, whatever their rqlstore.store is.
namespace rqlstore::query {

// Whether the SELECT is being analyzed as part of CREATE VIEW.
bool defines_view(const Query& select, const char* source);

// Writes the current store into each call of a query function that names none.
void pin_stores(Query* select);

}  // namespace rqlstore::query
