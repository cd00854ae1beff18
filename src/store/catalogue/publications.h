#pragma once

#include <string>
#include <vector>

#include "store/catalogue/store.h"

namespace rqlstore::store {

// Logical replication carries rows but not CREATE TABLE, so a subscription stops at the first row of a table
// that its side lacks. Warns if a publication takes in these new tables of the store.
void warn_of_publications(const Store& store, const std::vector<std::string>& new_tables);

}  // namespace rqlstore::store
