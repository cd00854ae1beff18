#pragma once

#include <string_view>

#include "store/catalogue/store.h"

namespace rqlstore::store {

// `mode` is serial or concurrent. The store must be open for writing.
void set_writers(const Store& store, std::string_view mode);

}  // namespace rqlstore::store
