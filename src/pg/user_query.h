#pragma once

#include <string>
#include <vector>

#include "pg/execution.h"

namespace rqlstore::pg {

// Streams the rows of any statement that a user has written, with this transaction's latest changes. It must
// be read to its end within one call of a function.
class UserQuery {
 public:
  explicit UserQuery(const std::string& sql);
  std::vector<Oid> column_types() const;
  // Null at the end. The row is valid until the next call.
  const Row* next();

 private:
  void fetch();

  std::string portal_name_;
  MemoryContext batch_memory_;
  RowBatch batch_;
  size_t next_row_ = 0;
  Row row_{{}};
};

}  // namespace rqlstore::pg
