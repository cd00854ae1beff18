// Creating, checking, maintaining and dropping stores, and access to them.
#include <array>

#include "api/arguments.h"
#include "pg/result_set.h"
#include "store/admin/maintenance.h"
#include "store/admin/upgrade.h"
#include "store/catalogue/ownership.h"
#include "store/check/check.h"
#include "store/write/writer.h"

using namespace rqlstore;

RQLSTORE_FUNCTION(rdf_create_store) {
  store::Store::create(pg::settings::store_name(fcinfo, 0),
                       PG_ARGISNULL(1) ? store::kDefaultTableLimit : PG_GETARG_INT32(1));
  PG_RETURN_VOID();
}

RQLSTORE_FUNCTION(rdf_drop_store) {
  const store::Writer writer(store::Store::open_for_dropping(pg::settings::store_name(fcinfo, 0)));
  store::drop(writer.store());
  PG_RETURN_VOID();
}

RQLSTORE_FUNCTION(rdf_check) {
  pg::ResultSet result(fcinfo);

  for (const store::check::Problem& problem :
       store::check::run(store::Store::open(pg::settings::store_name(fcinfo, 0))))
    result.add(std::array{pg::text_field(problem.kind), pg::text_field(problem.table),
                          pg::text_field(problem.message)});
  return 0;
}

RQLSTORE_FUNCTION(rdf_maintain) {
  const store::Maintenance done =
      store::maintain(store::Store::open_for_writing(pg::settings::store_name(fcinfo, 0)),
                      PG_ARGISNULL(1) ? std::nullopt : std::optional(PG_GETARG_INT32(1)));

  return pg::row_datum(fcinfo,
                       std::array{pg::bigint_field(done.tables_added), pg::bigint_field(done.tables_removed),
                                  pg::bigint_field(done.resources_freed)});
}

RQLSTORE_FUNCTION(rdf_grant) {
  store::grant(store::Store::open_for_writing(pg::settings::store_name(fcinfo, 2)),
               pg::required_argument(fcinfo, 0, "role"), pg::required_argument(fcinfo, 1, "access"));
  PG_RETURN_VOID();
}

RQLSTORE_FUNCTION(rdf_revoke) {
  store::revoke(store::Store::open_for_writing(pg::settings::store_name(fcinfo, 1)),
                pg::required_argument(fcinfo, 0, "role"));
  PG_RETURN_VOID();
}

// Only the upgrade script declares this.
RQLSTORE_FUNCTION(rdf_update_store) {
  store::upgrade(pg::settings::store_name(fcinfo, 0));
  PG_RETURN_VOID();
}
