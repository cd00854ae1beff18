#include "store/catalogue/publications.h"

#include <fmt/core.h>

#include "pg/session.h"
#include "pg/sql.h"

extern "C" {
#include <catalog/pg_type.h>
}

namespace rqlstore::store {

void warn_of_publications(const Store& store, const std::vector<std::string>& new_tables) {
  const char* const covering = R"sql(
      SELECT pubname::text FROM pg_publication p
      WHERE puballtables OR EXISTS (SELECT FROM pg_publication_namespace WHERE pnpubid = p.oid AND pnnspid = $1)
      ORDER BY 1 LIMIT 1)sql";
  pg::execute(covering, {pg::Argument(OIDOID, pg::field(store.schema()))}, [&](const pg::Row& row) {
    const std::string more = new_tables.size() == 1 ? "" : fmt::format(" and {} more", new_tables.size() - 1);
    pg::warning(
        fmt::format(
            R"(publication "{}" takes in the new table {}{}, and its subscriptions will stall until their side has the same)",
            row.text(0), store.table(new_tables.front()), more),
        "Create the tables on the subscriber, and run ALTER SUBSCRIPTION ... REFRESH PUBLICATION there. To "
        "avoid this, "
        "publish FOR TABLES IN SCHEMA and leave the store out, or give it no more tables: "
        "rdf_maintain(table_limit => 0).");
  });
}

}  // namespace rqlstore::store
