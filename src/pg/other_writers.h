#pragma once

#include "pg/table.h"
#include "types/error.h"

namespace rqlstore::pg {

// Locks a row until the transaction ends, as an UPDATE would. Returns false if another transaction has
// replaced it, after waiting for that one.
bool lock_row(const Table& table, ItemPointerData place);

bool is_own_transaction(TransactionId transaction);
// Whether it is another's, and has not ended.
bool is_running_elsewhere(TransactionId transaction);
void wait_for_transaction(TransactionId transaction);

// Whether the table has committed rows that the transaction's snapshot does not see. Reads the pages that
// have changed since the last vacuum.
bool has_unseen_rows(const Table& table);

Error serialization_failure();

}  // namespace rqlstore::pg
