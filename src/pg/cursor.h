#pragma once

#include <optional>
#include <string>
#include <vector>

#include "pg/execution.h"

namespace rqlstore::pg {

// Streams the rows of a SELECT. One that is not read to its end must be closed, unless there was an error.
class Cursor {
 public:
  Cursor(const std::string& sql, const Arguments& arguments, Sees sees);
  // `prepare` runs in memory that lasts as long as the cursor.
  Cursor(const std::function<Prepared()>& prepare, Sees sees);
  const std::vector<Oid>& column_types() const { return column_types_; }
  // Null at the end. The row is valid until the next call.
  const Row* next();
  void close();

 private:
  void fetch();

  MemoryContext plan_memory_;
  MemoryContext batch_memory_;
  std::optional<Execution> execution_;
  std::vector<Oid> column_types_;
  RowBatch batch_;
  size_t next_row_ = 0;
  uint64_t batch_size_ = 1;
  Row row_{{}};
};

std::vector<Oid> types_of(TupleDesc shape);
// How many rows to ask for after a batch. Starting small gives the first row at once, and keeps few large
// rows in memory.
uint64_t next_batch_size(const RowBatch& last);

}  // namespace rqlstore::pg
