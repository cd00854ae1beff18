#pragma once

#include <array>
#include <map>
#include <string>
#include <unordered_map>

#include "store/catalogue/id_set.h"
#include "store/catalogue/store.h"

namespace rqlstore::store {

// What a table has held: the bits of _tables.features. Most call for an index.
enum Feature : uint32_t {
  kRows = 1U << 0,
  kGuests = 1U << 1,  // rows of another class or property than its owner
  kResourceObjects = 1U << 2,
  kLiterals = 1U << 3,
  kNumbers = 1U << 4,
  kTimes = 1U << 5,
  kNamedGraphs = 1U << 6,
  kInferredRows = 1U << 7,
  kIndexesPostponed = 1U << 8,  // another index build was in the way, so the next write tries again
  kWords = 1U << 9,             // literals that are to be searched
};

// A row of _tables.
struct TableInfo {
  TableNumber number = 0;
  std::string name;
  Sort sort = Sort::kClass;
  Id owner = 0;  // zero for a root, and for a retired table
  IdSet parents;
  uint32_t features = 0;

  bool is_retired() const { return owner == 0 && number != root_of(sort); }
  bool operator==(const TableInfo&) const = default;
};

TableInfo table_from_row(const pg::Row& row);
// A reader is not told of retired tables, which may be dropped under it.
std::map<TableNumber, TableInfo> read_tables(const Store& store, pg::Access access);

// Throws a serialization failure if the table was dropped after the snapshot that lists it was taken.
Oid relid_of(Oid schema, const TableInfo& table);

// The class and property tables during a write.
class Tables {
 public:
  explicit Tables(const Store& store);

  const std::map<TableNumber, TableInfo>& all() const { return tables_; }
  const TableInfo& at(TableNumber number) const;
  const TableInfo* owned_by(Sort sort, Id id) const;
  size_t owned_count(Sort sort) const { return by_owner_[static_cast<size_t>(sort)].size(); }
  Oid relid(TableNumber number) const { return relid_of(store_.schema(), at(number)); }
  std::string sql_name(TableNumber number) const { return store_.table(at(number).name); }
  pg::Table open(TableNumber number) const;

  // Brings a retired table of that name back if there is one. Call set_parents() afterwards.
  void create(Sort sort, Id owner, std::string_view wanted_name);
  // Retires the table: see retirement.h.
  void disown(TableNumber number);
  void set_parents(const std::map<TableNumber, IdSet>& wanted);

  // Records rows that came or went. Indexes wait for save(), unless they are asked for.
  void note_rows(TableNumber number, int64_t count, uint32_t features);
  uint32_t features(TableNumber number) const;
  void build_indexes(TableNumber number, uint32_t features);
  void drop_indexes(TableNumber number, uint32_t features);

  bool has_postponed_indexes() const;
  // Builds the missing indexes and writes _tables. Returns whether that changed.
  bool save();
  // How many rows came or went in each table that was created or changed.
  const std::map<TableNumber, int64_t>& changed_rows() const { return changed_rows_; }

 private:
  bool build_missing(TableNumber number, uint32_t features) const;

  const Store& store_;
  std::vector<std::string> created_;
  std::map<TableNumber, TableInfo> stored_;
  std::map<TableNumber, TableInfo> tables_;
  std::array<std::unordered_map<Id, TableNumber>, 2> by_owner_;
  std::map<TableNumber, uint32_t> wanted_features_;
  std::map<TableNumber, int64_t> changed_rows_;
};

// The features that rows with these xsd::ValueKind bits give a table.
uint32_t features_for(Sort sort, uint32_t kinds);

}  // namespace rqlstore::store
