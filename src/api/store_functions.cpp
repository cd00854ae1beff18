// Creating and dropping stores, and access to them.
#include "api/arguments.h"
#include "store/ownership.h"
#include "store/writer.h"

using namespace rqlstore;

RQLSTORE_FUNCTION(rdf_create_store) {
  store::Store::create(pg::settings::store_name(fcinfo, 0),
                       PG_ARGISNULL(1) ? store::kDefaultTableLimit : PG_GETARG_INT32(1));
  PG_RETURN_VOID();
}

RQLSTORE_FUNCTION(rdf_drop_store) {
  const store::Writer writer(store::Store::open_for_writing(pg::settings::store_name(fcinfo, 0)));
  store::drop(writer.store());
  PG_RETURN_VOID();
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

RQLSTORE_FUNCTION(rdf_store_schema) {
  return pg::bytes_datum(store::Store::open(pg::settings::store_name(fcinfo, 0)).quoted_schema());
}
