#pragma once

#include <bitset>
#include <optional>
#include <tuple>
#include <unordered_map>

#include "executor/batch.h"
#include "store/read/directory.h"

extern "C" {
#include <access/genam.h>
#include <access/relscan.h>
#include <executor/tuptable.h>
}

namespace rqlstore::executor {

// The columns of _statements.
using TripleColumn = store::StatementColumn;
inline constexpr int kTripleColumns = TripleColumn::kOrigin + 1;

// A way to some rows of one table.
struct Read {
  enum class Way : uint8_t { kWhole, kBySubject, kByLabel, kByObject, kByTextKey };

  store::TableNumber table;
  Way way = Way::kWhole;
  Datum key = 0;

  bool operator==(const Read&) const = default;
  bool operator<(const Read& other) const {
    return std::tie(table, way, key) < std::tie(other.table, other.way, other.key);
  }
};

// Reads a store's class and property tables as triples, with the rights of the current role. The class of a
// class table's row is its object, and its property is left unset. Without the index for a Read, it gives the
// whole table.
class TableReader {
 public:
  using Wanted = std::bitset<kTripleColumns>;

  // What it opens goes to the memory context that is current now.
  TableReader(store::Directory& directory, Snapshot snapshot, Wanted wanted);

  void start(const Read& read);
  // Null at the end.
  OwnBatch* next();
  // Must be called, unless there was an error.
  void close();

 private:
  struct OpenTable {
    Relation relation = nullptr;
    TupleTableSlot* slot = nullptr;
    TableScanDesc scan = nullptr;
    std::array<std::optional<IndexScanDesc>, 5> index_scans;  // by way; null if there is no index
    std::vector<Column*> targets;
    bool is_of_classes = false;
  };

  OpenTable& open(store::TableNumber number);
  IndexScanDesc index_scan(OpenTable& table, Read::Way way);
  static void close(OpenTable& table);
  void fetch_rows();

  store::Directory& directory_;
  Snapshot snapshot_;
  Wanted wanted_;
  MemoryContext memory_;
  MemoryContext row_memory_;
  std::unordered_map<store::TableNumber, OpenTable> tables_;
  FmgrInfo equal_ids_{};
  FmgrInfo equal_bytes_{};
  OpenTable* table_ = nullptr;
  IndexScanDesc index_scan_ = nullptr;
  size_t most_rows_ = 0;
  bool is_done_ = true;
  OwnBatch rows_{kTripleColumns};
};

}  // namespace rqlstore::executor
