#pragma once

#include <cstdint>

#include "pg/postgres.h"

namespace rqlstore::pg {

// Grows whenever PostgreSQL reports a change that could outdate a plan.
uint64_t catalog_changes();

// The one listener is told which table has changed, or InvalidOid for anything. It can be called wherever a
// lock is taken.
void listen_to_catalog_changes(void (*listener)(Oid table));

Oid current_role();

}  // namespace rqlstore::pg
