#include "pg/cursor.h"

#include <algorithm>

#include "pg/memory.h"

namespace rqlstore::pg {

Cursor::Cursor(const std::string& sql, const Arguments& arguments, Sees sees)
    : Cursor([&] { return prepare(sql, arguments); }, sees) {}

Cursor::Cursor(const std::function<Prepared()>& prepare, Sees sees)
    : plan_memory_(new_context(CurrentMemoryContext)), batch_memory_(new_context(CurrentMemoryContext)) {
  const ContextSwitch to_plan(plan_memory_);
  column_types_ = types_of(execution_.emplace(prepare(), sees).shape());
}

const Row* Cursor::next() {
  if (next_row_ == batch_.size() && execution_) fetch();
  if (next_row_ == batch_.size()) return nullptr;
  row_ = batch_[next_row_++];
  return &row_;
}

void Cursor::fetch() {
  MemoryContextReset(batch_memory_);
  {
    const ContextSwitch to_batch(batch_memory_);
    batch_ = RowBatch();
  }
  next_row_ = 0;
  if (execution_->run(batch_size_, batch_) < batch_size_) close();
  batch_size_ = next_batch_size(batch_);
}

void Cursor::close() {
  if (!execution_) return;
  execution_->end();
  execution_.reset();
  MemoryContextDelete(plan_memory_);
}

std::vector<Oid> types_of(TupleDesc shape) {
  std::vector<Oid> types(shape->natts);
  for (int i = 0; i < shape->natts; ++i) types[i] = TupleDescAttr(shape, i)->atttypid;
  return types;
}

uint64_t next_batch_size(const RowBatch& last) {
  constexpr size_t kMostRows = 1024;
  constexpr size_t kMostBytes = size_t{1} << 20;
  return std::clamp<size_t>(last.bytes() < kMostBytes ? last.size() * 4 : last.size() / 2, 1, kMostRows);
}

}  // namespace rqlstore::pg
