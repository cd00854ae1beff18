#include "store/write/graphs.h"

#include <fmt/core.h>

#include "pg/session.h"
#include "pg/sql.h"
#include "store/catalogue/dictionary.h"
#include "store/write/tidying.h"

namespace rqlstore::store {
namespace {

Id id_of(const Store& store, std::string_view uri) {
  const pg::FreshSnapshot snapshot;
  return Dictionary(store, pg::kRead).id_of(uri);
}

}  // namespace

bool has_graph(const Store& store, std::string_view uri) {
  return pg::execute(fmt::format("SELECT FROM {} WHERE id OPERATOR(pg_catalog.=) $1", store.table("_graphs")),
                     {id_of(store, uri)}) > 0;
}

std::vector<Id> named_graphs(const Store& store) {
  std::vector<Id> ids;
  pg::execute("SELECT id FROM " + store.table("_graphs"), {},
              [&](const pg::Row& row) { ids.push_back(row.bigint(0)); });
  return ids;
}

void list_only(const Store& store, const std::vector<Id>& graphs) {
  for (const Id graph : graphs) keep_graph_at_commit(store, graph);
  const pg::AsOwner owner(store.relid(Shape::kStore));
  pg::execute(
      fmt::format("DELETE FROM {} AS g WHERE NOT EXISTS (SELECT FROM unnest($1) AS kept WHERE kept = g.id)",
                  store.table("_graphs")),
      {graphs});
  pg::execute(fmt::format("INSERT INTO {} SELECT unnest($1) ON CONFLICT DO NOTHING", store.table("_graphs")),
              {graphs});
}

void list_graph(const Store& store, std::string_view uri) {
  Id id = id_of(store, uri);
  const pg::AsOwner owner(store.relid(Shape::kStore));
  if (id == 0) {
    id = store.take_ids(1);
    Dictionary(store, pg::kWrite).add(id, uri);
  }
  keep_graph_at_commit(store, id);
  pg::execute(fmt::format("INSERT INTO {} VALUES ($1) ON CONFLICT DO NOTHING", store.table("_graphs")), {id});
}

void unlist_graph(const Store& store, std::string_view uri) {
  const Id id = id_of(store, uri);
  const pg::AsOwner owner(store.relid(Shape::kStore));
  pg::execute(fmt::format("DELETE FROM {} WHERE id = $1", store.table("_graphs")), {id});
}

}  // namespace rqlstore::store
