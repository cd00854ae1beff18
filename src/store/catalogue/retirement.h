#pragma once

#include "store/catalogue/store.h"

namespace rqlstore::store {

// A table that has lost its class or property is retired: empty, unlinked, and still there for snapshots that
// see its rows. Dropping it at once would also make its readers wait for the rest of the transaction.
// This drops, as the transaction commits, the retired tables that nobody needs.
void drop_retired_tables_at_commit(const Store& store);

}  // namespace rqlstore::store
