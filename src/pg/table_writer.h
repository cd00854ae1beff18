#pragma once

#include <functional>
#include <optional>

#include "pg/memory.h"
#include "pg/sql_writer.h"
#include "pg/table.h"

struct BulkInsertStateData;
struct EState;
struct ResultRelInfo;

namespace rqlstore::pg {

// Changes a table as COPY does, in groups of rows, and keeps its indexes. A table with a user's
// constraints or triggers is left to a SqlWriter.
class TableWriter {
 public:
  using Fields = std::span<const NullableDatum>;

  explicit TableWriter(const Table& table);
  TableWriter(const TableWriter&) = delete;
  TableWriter& operator=(const TableWriter&) = delete;

  // Where to allocate a row's datums. It is reset whenever the rows so far have been written.
  MemoryContext row_memory() const { return row_memory_; }
  // `bytes` is roughly the size of the row.
  void insert(Fields fields, size_t bytes);
  void update(ItemPointerData place, Fields fields);
  void remove(ItemPointerData place);
  // Must be called, unless there was an error. Makes the changes visible to later commands.
  void finish();

 private:
  TupleTableSlot* fill_slot(size_t index, Fields fields);
  bool lacks_required_field(Fields fields) const;
  void flush();
  void insert_directly();
  void index_new_row(TupleTableSlot* slot);
  void insert_postponed_entries();

  const Table& table_;
  Relation relation_;
  std::optional<SqlWriter> by_sql_;
  std::vector<NullableDatum> pending_fields_;
  EState* executor_ = nullptr;
  ResultRelInfo* target_ = nullptr;
  BulkInsertStateData* bulk_state_ = nullptr;
  MemoryContext row_memory_ = nullptr;
  std::vector<TupleTableSlot*> slots_;
  // An index on a hash gets its entries last and in order, so that each of its pages is visited once.
  struct Entry {
    int64_t key;
    ItemPointerData place;
  };
  int hash_index_ = -1;
  std::vector<Entry> postponed_;
  size_t pending_rows_ = 0;
  size_t pending_bytes_ = 0;
};

// Moves new entries of the table's GIN indexes into their main structure.
void flush_pending_lists(const Table& table);

}  // namespace rqlstore::pg
