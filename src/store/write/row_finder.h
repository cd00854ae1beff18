#pragma once

#include <functional>
#include <optional>

#include "store/write/rows.h"

namespace rqlstore::store {

// Finds the rows that one table has for triples of one run.
class RowFinder {
 public:
  using OnRow = std::function<void(size_t triple, const pg::Row& row, ItemPointerData place)>;

  RowFinder(Tables& tables, TableNumber number, const Batch& batch, const BatchResources& resources,
            const Batch::Run& run);

  const pg::Table& table() const { return table_; }
  // The triples are in the run's order. `on_row` gets the position of each that has a row.
  void find(std::span<const SameTriple> triples, const OnRow& on_row);

  bool has_rows_of(Batch::Index subject);

 private:
  pg::Scan& seek_subject(Id subject, bool literals_only);
  bool is_ours(const pg::Row& row) const;

  const Batch& batch_;
  const BatchResources& resources_;
  bool is_class_;
  Id key_;
  bool has_guests_;
  pg::Table table_;
  std::optional<pg::Scan> by_pair_;
  std::optional<pg::Scan> by_subject_;
};

// Whether the table has a row of the class or property.
bool has_rows(const Tables& tables, TableNumber number, Id key);

}  // namespace rqlstore::store
