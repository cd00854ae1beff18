#pragma once

#include "pg/guard.h"

namespace rqlstore::pg {

// Runs the action just before this transaction commits, once for each table. It runs even if the savepoint
// that asked for it was rolled back, and not if the table is gone or the transaction is prepared.
void before_commit(void (*action)(Oid table), Oid table);
// The same, and before it is prepared too.
void before_commit_or_prepare(void (*action)(Oid table), Oid table);

// A number that grows whenever this connection stops seeing rows that it wrote: at a rollback, to a savepoint
// too, and at PREPARE TRANSACTION.
uint64_t rollbacks();

// A number that grows whenever a transaction of this connection ends.
uint64_t transactions();

// Makes this connection alone drop what it has analyzed or planned for a table, as news of a change would.
void drop_plans_on(Oid table);

// Whether another connection to this database has a snapshot that may not see what a transaction did.
bool has_older_snapshot(TransactionId transaction);

}  // namespace rqlstore::pg
