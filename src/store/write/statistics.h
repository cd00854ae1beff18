#pragma once

#include <map>

#include "store/catalogue/tables.h"

namespace rqlstore::store {

// Analyses the tables that a write has changed by much, so that the next query is planned well.
// `changed_fixed` counts the changed rows of the dictionary and the catalogue.
void update_statistics(const Store& store, const Tables& tables,
                       const std::map<Shape, int64_t>& changed_fixed);

}  // namespace rqlstore::store
