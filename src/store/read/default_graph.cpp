#include "store/read/default_graph.h"

#include <fmt/format.h>

#include "pg/memory.h"
#include "pg/snapshot_stamp.h"
#include "store/catalogue/options.h"
#include "store/catalogue/row_facts.h"
#include "store/catalogue/tables.h"
#include "store/catalogue/version_cache.h"
#include "types/error.h"

namespace rqlstore::store {

namespace {

constexpr int kMostRowsRead = 2000;

bool reads_as_only_named(const Store& store) {
  bool has_triples = false;
  for (const auto& [number, info] : read_tables(store, pg::kRead)) {
    if ((info.features & kRows) == 0) continue;
    const pg::Table table = open_table(relid_of(store.schema(), info), rows_shape(info.sort), pg::kRead);
    pg::Scan scan(table);
    const pg::ScratchMemory memory;
    const pg::Row* row = nullptr;
    for (int count = 0; count < kMostRowsRead && (row = scan.next()) != nullptr; ++count) {
      if (!row->is_null(table.column_count() - 1)) continue;
      if (contains(graphs_in(*row), kUnnamedGraph)) return false;
      has_triples = true;
    }
  }
  return has_triples;
}

}  // namespace

bool has_union_default_graph(const Store& store) {
  return !values_of(store, Option::kDefaultGraph, pg::kRead).empty();
}

bool has_only_named_graphs(const Store& store) {
  // Once the unnamed graph has been seen in use, that is taken to last as long as the catalogue.
  struct Finding {
    bool is_only_named = true;
    std::optional<pg::SnapshotStamp> seen_in;
  };
  const auto finding = of_version<Finding>(store);
  if (finding->is_only_named && finding->seen_in != pg::snapshot_stamp())
    *finding = {reads_as_only_named(store), pg::snapshot_stamp()};
  return finding->is_only_named;
}

}  // namespace rqlstore::store
