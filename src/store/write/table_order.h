#pragma once

#include <functional>

#include "store/catalogue/entry.h"
#include "store/catalogue/tables.h"

namespace rqlstore::store {

// What the labels of one hierarchy ask of the tables: which inherits from which, and where rows live.
struct TableOrder {
  Sort sort;
  std::function<const Entry&(Id)> entry;
  std::function<const TableInfo*(Id)> table_owned_by;

  // For any table but a root.
  IdSet parents_of(const TableInfo& table) const;
  // An entry keeps its home while that is one of the tables that must show its rows.
  Placement placement_of(const Entry& member) const;
};

}  // namespace rqlstore::store
