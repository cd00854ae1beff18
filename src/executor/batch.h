#pragma once

#include <algorithm>
#include <array>
#include <memory>
#include <vector>

#include "pg/postgres.h"

extern "C" {
#include <access/htup_details.h>
#include <nodes/bitmapset.h>
}

// PostgreSQL's executor passes one row at a time, which costs more than joining or counting ids does. These
// operators pass columns.
namespace rqlstore::executor {

static_assert(sizeof(Datum) == sizeof(int64), "ids are passed by value");

// Room for all rows of a page.
inline constexpr size_t kBatchRows = std::max<size_t>(512, MaxHeapTuplesPerPage);

// A batch ends early once its values take this much.
inline constexpr size_t kBatchBytes = size_t{1} << 20;

struct Column {
  std::array<Datum, kBatchRows> values;
  std::array<bool, kBatchRows> nulls;
};

using Weights = std::array<int64_t, kBatchRows>;
using Positions = std::array<uint32_t, kBatchRows>;

// Valid until its operator is asked for the next, and so is what its values point to.
struct Batch {
  size_t size = 0;
  std::vector<const Column*> columns;
  // How often each row occurs. Null for once.
  const Weights* weights = nullptr;

  int64_t weight(size_t row) const { return weights == nullptr ? 1 : (*weights)[row]; }
};

// A batch with its storage, which starts uninitialized.
class OwnBatch : public Batch {
 public:
  explicit OwnBatch(size_t width);

  Column& operator[](size_t column) { return storage_[column]; }
  // From now on the rows have weights.
  Weights& own_weights();
  // Copies the first `size` of these rows of a column.
  void gather(size_t column, const Column& source, const Positions& rows);

 private:
  std::unique_ptr<Column[]> storage_;
  std::unique_ptr<Weights> weights_;
};

// Thrown by prepare() when a hash table outgrows work_mem.
struct OutOfRoom {};

struct Restart {
  // The plan's parameters that have new values.
  const Bitmapset* changed = nullptr;
  // Whether a hash table that does not depend on those may stay, with its input read.
  bool keeps_tables = true;
};

// Destructors do not call PostgreSQL, since an abort may have come first.
class Operator {
 public:
  virtual ~Operator() = default;

  // Does all the work that needs much memory.
  virtual void prepare() = 0;
  // Null at the end. A batch can be empty.
  virtual const Batch* next() = 0;
  // Goes back to before prepare().
  virtual void restart(const Restart& how) = 0;
};

using OperatorPtr = std::unique_ptr<Operator>;

// The bytes that work_mem allows a hash table.
size_t room_for_a_table();

[[noreturn]] void too_many_rows();

inline int64_t product(int64_t left, int64_t right) {
  if (__builtin_mul_overflow(left, right, &left)) too_many_rows();
  return left;
}

inline int64_t sum(int64_t left, int64_t right) {
  if (__builtin_add_overflow(left, right, &left)) too_many_rows();
  return left;
}

}  // namespace rqlstore::executor
