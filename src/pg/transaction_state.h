#pragma once

#include <map>
#include <utility>

#include "pg/commit.h"

namespace rqlstore::pg {

// What this transaction keeps for a table. It starts empty in each, and outlasts the rollback of a savepoint.
template <typename State>
State& transaction_state(Oid table) {
  static uint64_t transaction = 0;
  static std::map<Oid, State> by_table;
  if (std::exchange(transaction, transactions()) != transactions()) by_table.clear();
  return by_table[table];
}

}  // namespace rqlstore::pg
