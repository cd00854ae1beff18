#pragma once

#include <span>
#include <string>

#include "pg/table.h"

namespace rqlstore::pg {

// Throws if a trigger, rule or policy could change or drop what we write to the table. The rest of the store
// would then no longer agree with it.
void require_faithful_writes(const Table& table);

// Changes a table by INSERT, UPDATE and DELETE, so that PostgreSQL enforces the constraints and fires the
// triggers that a user has put on it.
class SqlWriter {
 public:
  using Fields = std::span<const NullableDatum>;

  // Whether the table has any, other than NOT NULL and those that its indexes enforce at once.
  static bool is_needed(const Table& table);

  explicit SqlWriter(const Table& table);
  // Takes the fields of any number of rows, one row after the other.
  void insert(Fields fields) const;
  void update(ItemPointerData place, Fields fields) const;
  void remove(ItemPointerData place) const;

 private:
  // Adds a row to the arguments, and returns "($1, $2, ...)".
  std::string bind(Fields row, Arguments& arguments) const;

  TupleDesc shape_;
  std::string name_;
};

}  // namespace rqlstore::pg
