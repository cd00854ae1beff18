#pragma once

#include <string>

namespace rqlstore::store {

// What ALTER EXTENSION UPDATE does to a store of version 0.1.0. Does nothing if the schema is no store.
void upgrade(const std::string& name);

}  // namespace rqlstore::store
