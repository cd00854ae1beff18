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

// Queues behind others who are creating something of this name.
void lock_name(std::string_view name);

}  // namespace rqlstore::pg
