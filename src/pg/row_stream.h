#pragma once

#include <algorithm>
#include <functional>
#include <memory>
#include <optional>
#include <span>

#include "pg/cursor.h"
#include "pg/datum.h"

namespace rqlstore::pg {

// The rows of a set-returning function. Its destructor may run during an abort, and must not call PostgreSQL.
class RowStream {
 public:
  virtual ~RowStream() = default;
  // Sets a field for each column of the result, or returns false at the end. The current memory context is
  // per row.
  virtual bool next(std::span<NullableDatum> fields) = 0;
  // Called after the last row or when the caller stops reading, but not after an error.
  virtual void close() {}
};

// The body of a set-returning function that gives a row a call. `start` runs on the first call, in a memory
// context that lasts until the last.
Datum stream_rows(FunctionCallInfo fcinfo, const std::function<std::unique_ptr<RowStream>()>& start);

// The cursor's first columns must have the result's types.
class CursorStream : public RowStream {
 public:
  explicit CursorStream(Cursor cursor) : cursor_(std::move(cursor)) {}

  bool next(std::span<NullableDatum> fields) override {
    const Row* row = cursor_.next();
    if (row != nullptr) std::copy_n(row->fields().begin(), fields.size(), fields.begin());
    return row != nullptr;
  }
  void close() override { cursor_.close(); }

 private:
  Cursor cursor_;
};

}  // namespace rqlstore::pg
