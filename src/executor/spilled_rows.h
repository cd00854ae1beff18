#pragma once

#include <optional>
#include <string>

#include "executor/key_table.h"

extern "C" {
#include <nodes/execnodes.h>
#include <storage/buffile.h>
}

namespace rqlstore::executor {

// Rows in a temporary file, which is closed when they have been read, or else when `owner` is shut down. Of
// the columns after the keys, it keeps only which are null.
class SpilledRows {
 public:
  SpilledRows(KeyColumns keys, size_t width, ExprContext* owner);

  void add(const Batch& batch, size_t row);
  // Null at the end.
  const Batch* next();

 private:
  void flush();

  KeyColumns keys_;
  size_t width_;
  ExprContext* owner_;
  BufFile** file_;
  // The rows of one batch, which are written and read together.
  std::string block_;
  uint64_t block_rows_ = 0;
  std::optional<OwnBatch> rows_;
};

}  // namespace rqlstore::executor
