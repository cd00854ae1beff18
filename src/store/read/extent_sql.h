#pragma once

#include <string>

#include "planner/catalog.h"
#include "store/catalogue/consequences.h"
#include "store/catalogue/store.h"

namespace rqlstore::store {

// The rows of the key's extent as a subquery, or nothing if there are none. It may show copies beside the
// rows.
std::string extent_sql(const Store& store, Key key, const planner::Extent& extent);

}  // namespace rqlstore::store
