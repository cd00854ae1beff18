// The functions through which generated SQL reads a store's dictionary.

#include "pg/memory.h"
#include "pg/result_set.h"
#include "pg/snapshot_stamp.h"
#include "store/catalogue/dictionary.h"
#include "store/read/describe.h"
#include "store/read/uri_cache.h"

using namespace rqlstore;

namespace {

// The first argument, once the caller is known to be allowed to read it.
struct CheckedDictionary {
  Oid relid = InvalidOid;
  Oid role = InvalidOid;

  // Returns whether it is the one of the last call.
  bool take_from(FunctionCallInfo fcinfo) {
    if (relid == PG_GETARG_OID(0) && role == GetUserId()) return true;
    pg::require_select(PG_GETARG_OID(0));
    relid = PG_GETARG_OID(0);
    role = GetUserId();
    return false;
  }
};

struct LastLookup : CheckedDictionary {
  std::string uri;
  Id id = 0;
  pg::SnapshotStamp snapshot;
};

struct Description : CheckedDictionary {
  std::optional<store::Describer> describer;
};

Datum describe(FunctionCallInfo fcinfo, store::Sort sort) {
  auto& state = pg::call_site_state<Description>(fcinfo);
  if (!state.take_from(fcinfo)) state.describer.emplace(state.relid);
  pg::ResultSet result(fcinfo);
  state.describer->for_each_row(sort, PG_GETARG_INT64(1),
                                [&](const pg::Row& row) { result.add(row.fields().subspan(1)); });
  return 0;
}

}  // namespace

RQLSTORE_FUNCTION(rdf_id_of) {
  auto& last = pg::call_site_state<LastLookup>(fcinfo);
  const std::string_view uri = pg::bytes_of(PG_GETARG_DATUM(1));
  // As a filter this runs for every row.
  if (!last.take_from(fcinfo) || uri != last.uri || last.snapshot != pg::snapshot_stamp()) {
    last.uri.clear();
    last.id = store::Dictionary(last.relid, pg::kRead).id_of(uri);
    last.snapshot = pg::snapshot_stamp();
    last.uri = uri;
  }
  if (last.id == 0) PG_RETURN_NULL();
  PG_RETURN_INT64(last.id);
}

RQLSTORE_FUNCTION(rdf_uri_of) {
  auto& dictionary = pg::call_site_state<CheckedDictionary>(fcinfo);
  dictionary.take_from(fcinfo);
  const Datum uri = store::cached_uri(dictionary.relid, PG_GETARG_INT64(1));
  if (uri == 0) PG_RETURN_NULL();
  return uri;
}

RQLSTORE_FUNCTION(rdf_classes_of) {
  std::vector<Id> classes;
  for (const auto item : store::Dictionary(PG_GETARG_OID(0), pg::kRead).outline_of(PG_GETARG_INT64(1))) {
    if (store::outline::is_class(item)) classes.push_back(store::outline::id_of(item));
  }
  return pg::ids_datum(classes);
}

RQLSTORE_FUNCTION(rdf_statements_of) { return describe(fcinfo, store::Sort::kProperty); }
RQLSTORE_FUNCTION(rdf_types_of) { return describe(fcinfo, store::Sort::kClass); }
