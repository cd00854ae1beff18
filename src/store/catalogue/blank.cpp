#include "store/catalogue/blank.h"

#include <fmt/core.h>

#include "pg/ddl.h"
#include "pg/sql.h"

extern "C" {
#include <catalog/pg_type.h>
#include <utils/lsyscache.h>
#include <utils/snapmgr.h>
}

namespace rqlstore::store {

Header header_of(const Store& store) {
  const auto has_rows = [&](Shape shape) {
    const pg::Table table = store.read(shape);
    return pg::Scan(table, SnapshotSelf).next() != nullptr;
  };
  // In this order, since a first write may commit in between.
  const bool has_content = has_rows(Shape::kTables) || has_rows(Shape::kResources);
  return has_rows(Shape::kStore) ? Header::kPresent : has_content ? Header::kLost : Header::kBlank;
}

Error lost_header(const Store& store) {
  return Error(sqlstate::kDataCorrupted,
               fmt::format("store \"{}\" is incomplete: its table _store has no row", store.name()))
      .with_hint("Restore the data of all its tables, or remove it with rdf_drop_store.");
}

std::vector<Oid> inherited_tables(const Store& store, Sort sort) {
  std::vector<Oid> tables = pg::descendants_of(store.relid(rows_shape(sort)));
  std::erase_if(tables, [&](Oid table) {
    return pg::call([table] { return get_rel_namespace(table); }) != store.schema();
  });
  return tables;
}

void fill_blank(const Store& store) {
  pg::define(first_rows_sql(store.quoted_schema(), kDefaultTableLimit));
  TableNumber number = root_of(Sort::kProperty);
  for (const Sort sort : {Sort::kClass, Sort::kProperty}) {
    for (const Oid table : inherited_tables(store, sort)) {
      const pg::Argument relid(OIDOID, pg::field(table));
      pg::execute("SELECT inhparent FROM pg_inherits WHERE inhrelid = $1", {relid},
                  [&](const pg::Row& row) { pg::remove_parent(table, DatumGetObjectId(row.datum(0))); });
      pg::execute(
          fmt::format("INSERT INTO {} SELECT $1, relname, $2, NULL, '{{}}', 0 FROM pg_class WHERE oid = $3",
                      store.table(Shape::kTables)),
          {++number, sort == Sort::kClass, relid});
    }
  }
  store.announce_catalogue_change();
}

}  // namespace rqlstore::store
