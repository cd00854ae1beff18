#include "executor/spilled_rows.h"

#include <utility>

#include "pg/guard.h"
#include "pg/memory.h"

extern "C" {
#include <executor/executor.h>
}

namespace rqlstore::executor {

namespace {

constexpr size_t kBlockBytes = 8192;

void close_file(Datum place) {
  auto* file = reinterpret_cast<BufFile**>(DatumGetPointer(place));
  BufFileClose(*file);
  pfree(static_cast<void*>(file));
}

// Everything starts at a multiple of eight bytes.
void put(std::string& block, const void* data, size_t size) {
  block.append(static_cast<const char*>(data), size).resize(DOUBLEALIGN(block.size()));
}

}  // namespace

SpilledRows::SpilledRows(KeyColumns keys, size_t width, ExprContext* owner)
    : keys_(keys), width_(width), owner_(owner) {
  const pg::ContextSwitch to_query(owner->ecxt_per_query_memory);
  file_ = pg::call([owner] {
    auto* file = static_cast<BufFile**>(palloc(sizeof(BufFile*)));
    *file = BufFileCreateTemp(false);
    RegisterExprContextCallback(owner, close_file, PointerGetDatum(file));
    return file;
  });
}

void SpilledRows::add(const Batch& batch, size_t row) {
  const int64_t weight = batch.weight(row);
  put(block_, &weight, sizeof weight);
  for (size_t column = 0; column < width_; ++column)
    block_ += static_cast<char>(batch.columns[column]->nulls[row]);
  block_.resize(DOUBLEALIGN(block_.size()));
  for (size_t column = 0; column < keys_.count; ++column) {
    const Datum& value = batch.columns[column]->values[row];
    if (batch.columns[column]->nulls[row]) continue;
    keys_.are_strings[column] ? put(block_, DatumGetPointer(value), VARSIZE_ANY(DatumGetPointer(value)))
                              : put(block_, &value, sizeof value);
  }
  if (++block_rows_ == kBatchRows || block_.size() > kBlockBytes) flush();
}

void SpilledRows::flush() {
  std::array<uint64_t, 2> header = {block_rows_, block_.size()};
  pg::call([&] {
    BufFileWrite(*file_, header.data(), sizeof header);
    BufFileWrite(*file_, block_.data(), block_.size());
  });
  block_.clear();
  block_rows_ = 0;
}

const Batch* SpilledRows::next() {
  const auto read = [this](void* data, size_t size) {
    pg::call([=, this] {
      CHECK_FOR_INTERRUPTS();
      if (BufFileRead(*file_, data, size) != size)
        ereport(ERROR, errcode_for_file_access(), errmsg("could not read from a temporary file"));
    });
  };
  if (!rows_) {
    if (block_rows_ > 0) flush();
    // An empty block ends the file.
    flush();
    pg::call([this] { BufFileSeek(*file_, 0, 0, SEEK_SET); });
    rows_.emplace(width_);
  }
  std::array<uint64_t, 2> header{};
  read(header.data(), sizeof header);
  if ((rows_->size = header[0]) == 0) {
    pg::call([this] {
      UnregisterExprContextCallback(owner_, close_file, PointerGetDatum(file_));
      close_file(PointerGetDatum(file_));
    });
    return nullptr;
  }
  block_.resize(header[1]);
  read(block_.data(), block_.size());
  const char* at = block_.data();
  const auto take = [&at](size_t size) { return std::exchange(at, at + DOUBLEALIGN(size)); };
  for (size_t row = 0; row < rows_->size; ++row) {
    rows_->own_weights()[row] = *reinterpret_cast<const int64_t*>(take(sizeof(int64_t)));
    const char* nulls = take(width_);
    for (size_t column = 0; column < width_; ++column) {
      if (((*rows_)[column].nulls[row] = nulls[column] != 0) || column >= keys_.count) continue;
      (*rows_)[column].values[row] = keys_.are_strings[column]
                                         ? PointerGetDatum(take(VARSIZE_ANY(at)))
                                         : *reinterpret_cast<const Datum*>(take(sizeof(Datum)));
    }
  }
  return &*rows_;
}

}  // namespace rqlstore::executor
