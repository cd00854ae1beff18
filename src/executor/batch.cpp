#include "executor/batch.h"

#include "types/error.h"

extern "C" {
#include <miscadmin.h>
}

namespace rqlstore::executor {

OwnBatch::OwnBatch(size_t width) : storage_(std::make_unique_for_overwrite<Column[]>(width)) {
  for (size_t i = 0; i < width; ++i) columns.push_back(&storage_[i]);
}

Weights& OwnBatch::own_weights() {
  if (!weights_) weights_ = std::make_unique_for_overwrite<Weights>();
  weights = weights_.get();
  return *weights_;
}

void OwnBatch::gather(size_t column, const Column& source, const Positions& rows) {
  Column& target = storage_[column];
  for (size_t i = 0, count = size; i < count; ++i) {
    target.values[i] = source.values[rows[i]];
    target.nulls[i] = source.nulls[rows[i]];
  }
}

void too_many_rows() {
  throw Error(sqlstate::kProgramLimitExceeded, "the query has more rows than a bigint can count");
}

size_t room_for_a_table() { return std::min<size_t>(get_hash_memory_limit(), UINT32_MAX); }

}  // namespace rqlstore::executor
