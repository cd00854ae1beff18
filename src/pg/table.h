#pragma once

#include <initializer_list>
#include <optional>
#include <span>
#include <vector>

#include "pg/sql.h"

extern "C" {
#include <storage/itemptr.h>
#include <utils/relcache.h>
#include <utils/snapshot.h>
}

struct IndexScanDescData;
struct TableScanDescData;
struct TupleTableSlot;

// Reads tables without the planner, where a lookup must cost a microsecond. After an error the destructors
// here do nothing: the abort releases what they hold.
namespace rqlstore::pg {

enum Access : uint8_t {
  kRead,   // checks the SELECT privilege, and unlocks on closing
  kWrite,  // the caller has checked the privileges
};

class Table {
 public:
  // Throws unless the table has exactly these column types, so that no datum is taken for what it is not.
  Table(Oid relid, Access access, std::span<const Oid> column_types);
  ~Table();
  Table(const Table&) = delete;
  Table& operator=(const Table&) = delete;

  Relation relation() const { return relation_; }
  // Readers see what the running statement sees. Writers see everything done so far, or a SteadyView.
  Snapshot snapshot() const;
  size_t column_count() const { return column_count_; }

 private:
  Relation relation_;
  Access access_;
  size_t column_count_;
};

// Throws unless the current role may read the table.
void require_select(Oid relid);

// The first column of the latest first row, whatever other columns the table has. Absent unless it is an
// integer.
std::optional<int32_t> first_integer(Oid relid, int32_t if_empty);

class Scan {
 public:
  static constexpr int kUriKey = -1;

  // A scan of the whole table.
  explicit Scan(const Table& table) : Scan(table, table.snapshot()) {}
  Scan(const Table& table, Snapshot snapshot);
  // Lookups by these bigint columns, counted from 0. Each reads the whole table unless a btree starts with
  // them.
  Scan(const Table& table, std::initializer_list<int> index_columns, Snapshot snapshot = nullptr);
  ~Scan();
  Scan(const Scan&) = delete;
  Scan& operator=(const Scan&) = delete;

  // An absent key finds nulls.
  void seek(std::initializer_list<std::optional<int64_t>> keys);
  // Null at the end. The row is valid until the next call.
  const Row* next();
  const Row* find(int64_t key) {
    seek({key});
    return next();
  }
  ItemPointerData place() const;
  // In a scan of the whole table: whether no change since the snapshot has touched the row.
  bool is_latest() const;
  // The transaction that wrote this version of the row.
  TransactionId author() const;

 private:
  void begin_table_scan(const Table& table, Snapshot snapshot);
  Snapshot to_scan_with(Snapshot snapshot);
  bool advance();

  Relation relation_;
  TupleTableSlot* slot_;
  Snapshot filter_ = nullptr;
  TableScanDescData* table_scan_ = nullptr;
  Relation index_ = nullptr;
  IndexScanDescData* index_scan_ = nullptr;
  FmgrInfo equality_{};
  std::vector<std::pair<int, std::optional<int64_t>>> unindexed_keys_;
  std::vector<NullableDatum> fields_;
  Row row_;
};

}  // namespace rqlstore::pg
