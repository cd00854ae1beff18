#include <fmt/core.h>

#include "pg/commit.h"
#include "pg/ddl.h"
#include "pg/locks.h"
#include "pg/session.h"
#include "store/catalogue/retirement.h"

extern "C" {
#include <access/xact.h>
}

namespace rqlstore::store {
namespace {

void drop_retired_tables(Oid header_table) {
  if (XactReadOnly || !pg::has_locked_writers_out(header_table)) return;
  const pg::FreshSnapshot snapshot;
  const pg::AsOwner owner(header_table);
  const Store store = Store::open(pg::schema_name_of(header_table));
  const std::string catalogue = store.table(Shape::kTables);
  std::vector<Id> dropped;
  pg::execute(fmt::format("SELECT number, name, xmin FROM {} WHERE owner IS NULL AND number > $1", catalogue),
              {root_of(Sort::kProperty)}, [&](const pg::Row& row) {
                if (pg::has_older_snapshot(DatumGetTransactionId(row.datum(2)))) return;
                const Oid table = pg::find_table(store.schema(), std::string(row.text(1)));
                if (table == InvalidOid || pg::drop_if_unused(table)) dropped.push_back(row.bigint(0));
              });
  if (!dropped.empty())
    pg::execute(fmt::format("DELETE FROM {} WHERE number = ANY ($1)", catalogue), {dropped});
}

}  // namespace

void drop_retired_tables_at_commit(const Store& store) {
  pg::before_commit(drop_retired_tables, store.relid(Shape::kStore));
}

}  // namespace rqlstore::store
