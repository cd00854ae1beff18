#pragma once

#include <functional>
#include <map>
#include <unordered_map>

#include "store/catalogue/tables.h"

namespace rqlstore::store {

// Reads the rows about one resource from just the tables that its outline names. It remembers where rows
// live, and so must not outlast a statement.
class Describer {
 public:
  explicit Describer(Oid dictionary);

  void for_each_row(Sort sort, Id subject, const pg::RowHandler& on_row);

 private:
  Oid home_of(Sort sort, Id id);

  Oid dictionary_;
  Oid schema_;
  std::unordered_map<Id, Oid> homes_;
  std::map<TableNumber, Oid> relids_;
};

}  // namespace rqlstore::store
