#pragma once

#include <span>

#include "pg/sql.h"

struct ReturnSetInfo;

namespace rqlstore::pg {

// The result of a set-returning function that makes all its rows in one call. It spills to disk beyond
// work_mem.
class ResultSet {
 public:
  enum class Columns : uint8_t { kAsDeclared, kAsCalled };

  explicit ResultSet(FunctionCallInfo fcinfo, Columns columns = Columns::kAsDeclared);

  void add(std::span<const NullableDatum> fields);
  // The cursor's columns must have the result's types.
  void add_all(Cursor& cursor);

 private:
  ReturnSetInfo* result_;
  std::vector<Datum> values_;
  std::unique_ptr<bool[]> nulls_;
};

}  // namespace rqlstore::pg
