#pragma once

#include <vector>

#include "pg/guard.h"

// What PostgreSQL's planner knows of a table's size.
namespace rqlstore::pg {

// Negative if the table has never been analysed.
double estimated_rows(Oid table);
// The column counts from 0. Zero if it has never been analysed.
double estimated_distinct_values(Oid table, int column);
// The most that an index on an expression has. Literals have no other statistics.
double estimated_distinct_keys(Oid table);

// ANALYZE and CREATE INDEX overwrite the estimates in place, where no rollback reaches them. After this, what
// they overwrite is a version that only the current subtransaction has. The caller keeps vacuum out.
void keep_estimates_for_rollback(Oid table);

enum class IfBusy : uint8_t { kSkip, kWaitForVacuum };
// An ANALYZE that a rollback undoes whole.
void analyze(const std::vector<Oid>& tables, IfBusy if_busy);

}  // namespace rqlstore::pg
