#include "store/catalogue/options.h"

#include <array>

#include <fmt/format.h>

#include "pg/ddl.h"
#include "pg/session.h"
#include "pg/sql.h"
#include "pg/steady_view.h"
#include "store/catalogue/ownership.h"
#include "store/catalogue/publications.h"

extern "C" {
#include <catalog/pg_type.h>
}

namespace rqlstore::store {

namespace {

std::string name_of(Option option) {
  constexpr std::array kNames = {"default_graph", "word_index", "context ", "writers",
                                 "shard",         "member",     "shapes"};
  return std::string(kNames.at(option.kind)).append(option.subject);
}

bool has_table(const Store& store) { return pg::find_table(store.schema(), kOptionsTable) != InvalidOid; }

void create_table(const Store& store) {
  pg::define(
      fmt::format("CREATE TABLE {0} (name pg_catalog.text NOT NULL, value pg_catalog.text NOT NULL);"
                  "ALTER TABLE {0} REPLICA IDENTITY FULL",
                  store.table(kOptionsTable)));
  copy_privileges(store.relid(Shape::kTables), pg::find_table(store.schema(), kOptionsTable));
  warn_of_publications(store, {kOptionsTable});
}

}  // namespace

Traits traits_of(const Store& store, pg::Access access) {
  Traits traits;
  const Oid relid = pg::find_table(store.schema(), kOptionsTable);
  if (relid == InvalidOid) return traits;
  // Opened as by a reader, whose lock does not last: the writer ahead of us may drop the store.
  const pg::Table table(relid, pg::kRead, std::array{Oid{TEXTOID}, Oid{TEXTOID}});
  std::optional<pg::SteadyView> view;
  if (access == pg::kWrite) view.emplace(store.schema(), pg::SteadyView::Moment::kNow);
  pg::Scan scan(table, view ? pg::SteadyView::of(store.schema()) : table.snapshot());
  while (const pg::Row* row = scan.next()) {
    if (row->is_null(0) || row->is_null(1)) continue;
    const std::string_view name = row->text(0);
    traits.has_concurrent_writers |= name == name_of(Option::kWriters);
    traits.is_union |= name == name_of(Option::kMember);
    if (name == name_of(Option::kShapes)) traits.shapes_graph = row->text(1);
    if (name == name_of(Option::kShard)) traits.shard = Shard::from_text(row->text(1));
  }
  return traits;
}

void require_own_triples(const Store& store, std::string_view what, pg::Access access) {
  if (!traits_of(store, access).is_union) return;
  throw Error(sqlstate::kFeatureNotSupported,
              fmt::format("cannot {} \"{}\", which is a union", what, store.name()))
      .with_detail("A union has no triples of its own.")
      .with_hint("Do that on each of its members.");
}

void require_all_triples(const Store& store, std::string_view what, pg::Access access) {
  const Traits traits = traits_of(store, access);
  if (!traits.is_union && !traits.shard.is_partial()) return;
  throw Error(sqlstate::kFeatureNotSupported, fmt::format("cannot {} \"{}\", which is a {}", what,
                                                          store.name(), traits.is_union ? "union" : "shard"))
      .with_detail("That needs all the triples in one store.")
      .with_hint("Do it on one store. What that infers can be exported, and loaded into shards.");
}

std::vector<std::string> values_of(const Store& store, Option option, pg::Access access) {
  std::vector<std::string> values;
  if (!has_table(store)) return values;
  const std::string sql =
      fmt::format("SELECT value::text FROM {} WHERE name = $1", store.table(kOptionsTable));
  const auto keep = [&](const pg::Row& row) { values.emplace_back(row.text(0)); };
  access == pg::kRead ? pg::query(sql, {name_of(option)}, keep)
                      : void(pg::execute(sql, {name_of(option)}, keep));
  return values;
}

bool add_value(const Store& store, Option option, std::string_view value) {
  const pg::AsOwner owner(store.relid(Shape::kStore));
  if (!has_table(store)) create_table(store);
  return pg::execute(fmt::format("INSERT INTO {0} SELECT $1, $2 EXCEPT SELECT * FROM {0}",
                                 store.table(kOptionsTable)),
                     {name_of(option), value}) > 0;
}

bool remove_value(const Store& store, Option option, std::optional<std::string_view> value_or_all) {
  const pg::AsOwner owner(store.relid(Shape::kStore));
  return has_table(store) && pg::execute(fmt::format("DELETE FROM {} WHERE name = $1 AND ($2 OR value = $3)",
                                                     store.table(kOptionsTable)),
                                         {name_of(option), !value_or_all, value_or_all.value_or("")}) > 0;
}

}  // namespace rqlstore::store
