#pragma once

#include "executor/batch.h"
#include "pg/guard.h"
#include "pg/memory.h"

extern "C" {
#include <executor/tuptable.h>
}

namespace rqlstore::executor {

// Hands an operator's rows to PostgreSQL's executor, one at a time.
class RowFeed {
 public:
  // The batches' columns go to these fields of a slot, counted from 1. The other fields are null.
  explicit RowFeed(std::vector<int> fields) : fields_(std::move(fields)) {}

  // PostgreSQL calls this. The slot is virtual, and empty at the end.
  TupleTableSlot* next(Operator& source, TupleTableSlot* slot, MemoryContext memory) {
    ExecClearTuple(slot);
    if (repeats_ == 0 && !advance(source, memory)) return slot;
    --repeats_;
    if (fields_.size() != static_cast<size_t>(slot->tts_tupleDescriptor->natts))
      std::fill_n(slot->tts_isnull, slot->tts_tupleDescriptor->natts, true);
    for (size_t i = 0; i < fields_.size(); ++i) {
      slot->tts_values[fields_[i] - 1] = batch_->columns[i]->values[row_];
      slot->tts_isnull[fields_[i] - 1] = batch_->columns[i]->nulls[row_];
    }
    return ExecStoreVirtualTuple(slot);
  }

  void start_again() { *this = RowFeed(std::move(fields_)); }

 private:
  bool advance(Operator& source, MemoryContext memory) {
    for (++row_; !is_done_ && (batch_ == nullptr || row_ >= batch_->size); row_ = 0) {
      batch_ = pg::entry([&] {
        const pg::ContextSwitch to_operator(memory);
        return source.next();
      });
      is_done_ = batch_ == nullptr;
    }
    if (!is_done_) repeats_ = batch_->weight(row_);
    return !is_done_;
  }

  std::vector<int> fields_;
  const Batch* batch_ = nullptr;
  size_t row_ = 0;
  int64_t repeats_ = 0;
  bool is_done_ = false;
};

}  // namespace rqlstore::executor
