#pragma once

#include "store/catalogue/store.h"

namespace rqlstore::store {

// `mode` is "unnamed" or "union". The store must have been opened for writing.
void set_default_graph(const Store& store, std::string_view mode);

}  // namespace rqlstore::store
