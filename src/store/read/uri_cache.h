#pragma once

#include "pg/guard.h"
#include "types/term.h"

namespace rqlstore::store {

// The URI that a dictionary has for an id, as a datum in the current memory context; zero if it has none.
// An id never changes its meaning, so the answers are kept within rqlstore.uri_cache until a write is rolled
// back. The caller checks the privilege to read the dictionary.
Datum cached_uri(Oid dictionary, Id id);

}  // namespace rqlstore::store
