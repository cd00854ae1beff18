#pragma once

#include <string_view>

#include "pg/guard.h"

// All these locks last until the transaction ends.
namespace rqlstore::pg {

// Finds a table and keeps it from being dropped. Invalid if there is none.
Oid lock_table_named(Oid schema, const char* name);

// Queues behind others who lock the same table this way, without touching readers or vacuum.
// Call it right after lock_table_named(), and call that again afterwards: the table may be gone by then.
void lock_writers_out(Oid table);
bool has_locked_writers_out(Oid table);

// Takes the lock that keeps vacuum out, or with `stops_writes` that of CREATE INDEX. Returns false instead of
// waiting for anything else that holds vacuum's lock: a concurrent index build ends only after this
// transaction.
bool lock_for_upkeep(Oid table, bool stops_writes = false);

// Queues behind others who are creating something of this name.
void lock_name(std::string_view name);

}  // namespace rqlstore::pg
