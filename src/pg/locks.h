#pragma once

#include <string_view>

#include "pg/guard.h"

// Unless they say otherwise, these locks last until the transaction ends.
namespace rqlstore::pg {

// Finds a table and keeps it from being dropped. Invalid if there is none.
Oid lock_table_named(Oid schema, const char* name);
// Takes one such call back.
void unlock_table(Oid table);

// Queues behind others who lock the same table this way, without touching readers or vacuum.
// It takes one call of lock_table_named() back. Call that again afterwards: the table may be gone by then.
void lock_writers_out(Oid table);
bool has_locked_writers_out(Oid table);
bool try_to_lock_writers_out(Oid table);

// The same lock, shared with all who take it this way. Only the call that took it can give it back.
void join_writers(Oid table);
bool has_joined_writers(Oid table);
void leave_writers(Oid table);

// A second lock, for one of those who share the first.
void lock_catalogue(Oid table);
bool try_to_lock_catalogue(Oid table);
bool has_locked_catalogue(Oid table);

// A third, by which those who share the first commit one after the other.
void queue_to_commit(Oid table);

// Locks one of a table's numbered parts for a moment. Take several in ascending order, and wait for no
// transaction meanwhile.
class Latch {
 public:
  Latch(Oid table, uint32_t part);
  ~Latch();
  Latch(const Latch&) = delete;
  Latch& operator=(const Latch&) = delete;

 private:
  Oid table_;
  uint32_t part_;
};

// Takes the lock of CREATE INDEX, unless someone is writing to the table.
bool try_to_stop_writes(Oid table);

// Takes the lock that keeps vacuum out, or with `stops_writes` that of CREATE INDEX. Returns false instead of
// waiting for anything else that holds vacuum's lock: a concurrent index build ends only after this
// transaction.
bool lock_for_upkeep(Oid table, bool stops_writes = false);

// Queues behind others who are creating something of this name.
void lock_name(std::string_view name);

}  // namespace rqlstore::pg
