#include "store/catalogue/options.h"

#include <array>

#include <fmt/format.h>

#include "pg/ddl.h"
#include "pg/session.h"
#include "pg/sql.h"
#include "store/catalogue/ownership.h"
#include "store/catalogue/publications.h"

namespace rqlstore::store {

namespace {

std::string name_of(Option option) {
  constexpr std::array kNames = {"default_graph", "word_index", "context "};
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

std::vector<std::string> values_of(const Store& store, Option option, pg::Table::Access access) {
  std::vector<std::string> values;
  if (!has_table(store)) return values;
  const std::string sql =
      fmt::format("SELECT value::text FROM {} WHERE name = $1", store.table(kOptionsTable));
  const auto keep = [&](const pg::Row& row) { values.emplace_back(row.text(0)); };
  access == pg::Table::Access::kRead ? pg::query(sql, {name_of(option)}, keep)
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
