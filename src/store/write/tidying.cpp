#include "store/write/tidying.h"

#include <fmt/format.h>

#include "pg/commit.h"
#include "pg/ddl.h"
#include "pg/locks.h"
#include "pg/memory.h"
#include "pg/session.h"
#include "pg/sql.h"
#include "pg/steady_view.h"
#include "pg/transaction_state.h"
#include "store/write/hierarchy.h"
#include "store/write/row_finder.h"
#include "store/write/writer.h"

extern "C" {
#include <access/xact.h>
}

namespace rqlstore::store {

namespace {

// Keeps what looks unused. Returns whether there is anything to do.
bool narrow(const Store& store, Doubts& doubts) {
  const pg::SteadyView view(store.schema());
  const Tables tables(store);
  std::array<Hierarchy, 2> entries = {Hierarchy(store, Sort::kClass), Hierarchy(store, Sort::kProperty)};
  std::erase_if(doubts.entries, [&](Key key) {
    const Entry* entry = entries[static_cast<size_t>(key.sort)].find(key.id);
    return entry == nullptr || has_rows(tables, entry->placement.home, key.id);
  });
  doubts.graphs = empty_graphs(tables, doubts.graphs);
  return !doubts.entries.empty() || !doubts.graphs.empty() || tables.has_postponed_indexes();
}

void tidy(Oid header_table) {
  Doubts doubts = std::exchange(pg::transaction_state<Doubts>(header_table), {});
  // The write that asked for this may have been rolled back.
  if (XactReadOnly || !pg::has_joined_writers(header_table)) return;
  const pg::FreshSnapshot snapshot;
  const pg::ScratchMemory memory;
  const pg::AsOwner owner(header_table);
  owner.settings().set("enable_seqscan", "off");
  const Store store = Store::open(pg::schema_name_of(header_table));
  if (!narrow(store, doubts) || !store.try_to_exclude_other_writers()) return;
  Writer writer(store);
  writer.review(doubts);
  writer.finish();
}

}  // namespace

void tidy_at_commit(const Store& store, const Doubts& doubts) {
  auto& all = pg::transaction_state<Doubts>(store.relid(Shape::kStore));
  all.entries.insert(doubts.entries.begin(), doubts.entries.end());
  merge(all.graphs, doubts.graphs);
  pg::before_commit(tidy, store.relid(Shape::kStore));
}

void keep_graph_at_commit(const Store& store, Id graph) {
  erase(pg::transaction_state<Doubts>(store.relid(Shape::kStore)).graphs, graph);
}

void tidy_all(const Store& store) {
  Doubts doubts;
  for (const Sort sort : {Sort::kClass, Sort::kProperty}) {
    const pg::Table table = store.write(entries_shape(sort));
    pg::Scan scan(table);
    while (const pg::Row* row = scan.next()) {
      if (row->integer(EntryColumn::kKinds) != 0)
        doubts.entries.insert({sort, row->bigint(EntryColumn::kId)});
    }
  }
  Writer writer(store);
  writer.review(doubts);
  writer.finish();
}

IdSet empty_graphs(const Tables& tables, const IdSet& graphs) {
  IdSet empty;
  if (graphs.empty()) return empty;
  std::string sql = "SELECT id FROM unnest($1) AS g (id) WHERE true";
  for (const auto& [number, table] : tables.all()) {
    if ((table.features & kNamedGraphs) == 0) continue;
    sql += fmt::format(" AND NOT EXISTS (SELECT FROM ONLY {} WHERE graphs @> ARRAY[g.id] OFFSET 0)",
                       tables.sql_name(number));
  }
  pg::execute(sql, {graphs}, [&](const pg::Row& row) { insert(empty, row.bigint(0)); });
  return empty;
}

}  // namespace rqlstore::store
