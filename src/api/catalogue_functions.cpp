// The functions behind the views rdf_stores, rdf_classes, rdf_properties, rdf_namespaces and rdf_graphs.
#include <array>

#include "api/arguments.h"
#include "pg/memory.h"
#include "pg/snapshot_stamp.h"
#include "store/admin/census.h"
#include "store/catalogue/options.h"

using namespace rqlstore;

namespace {

store::Store store_argument(FunctionCallInfo fcinfo, int index) {
  return store::Store::open(pg::settings::store_name(fcinfo, index));
}

store::Sort sort_argument(FunctionCallInfo fcinfo, int index) {
  return api::flag_argument(fcinfo, index) ? store::Sort::kClass : store::Sort::kProperty;
}

// The view rdf_graphs asks for one graph after another.
struct GraphSizes {
  std::string store;
  pg::SnapshotStamp stamp;
  Oid role = InvalidOid;
  int64_t questions = 0;
  std::optional<std::unordered_map<Id, int64_t>> sizes = {};
};

}  // namespace

RQLSTORE_FUNCTION(rdf_list_settings) {
  pg::ResultSet result(fcinfo);
  const std::string name = pg::settings::store_name(fcinfo, 0);
  const std::optional<int32_t> format = store::Store::readable_format(name);
  if (!format) return 0;
  std::array row = {pg::field(Int32GetDatum(*format)), pg::kNull, pg::kNull, pg::kNull};
  if (*format == store::kFormat) {
    const std::optional<store::Store> store = store::Store::find(name);
    if (!store) return 0;
    row[1] = pg::field(Int32GetDatum(store->table_limit()));
    row[2] = pg::field(pg::bytes_datum(store->inference()));
    row[3] = pg::field(pg::bytes_datum(name));
  }
  result.add(row);
  return 0;
}

RQLSTORE_FUNCTION(rdf_list_entries) {
  pg::ResultSet result(fcinfo);
  store::census::list_entries(store_argument(fcinfo, 1), sort_argument(fcinfo, 0), result);
  return 0;
}

RQLSTORE_FUNCTION(rdf_list_namespaces) {
  pg::ResultSet result(fcinfo);
  store::census::list_namespaces(store_argument(fcinfo, 0), result);
  return 0;
}

RQLSTORE_FUNCTION(rdf_list_graphs) {
  pg::ResultSet result(fcinfo);
  const store::Store store = store_argument(fcinfo, 0);
  if (!store::traits_of(store, pg::kRead).is_union) store::census::list_graphs(store, result);
  return 0;
}

RQLSTORE_FUNCTION(rdf_count) {
  const store::Store store = store_argument(fcinfo, 1);
  // The views reach into every store, and must not depend on other servers.
  if (store::traits_of(store, pg::kRead).is_union) PG_RETURN_NULL();
  PG_RETURN_INT64(store::census::count(store, pg::required_argument(fcinfo, 0, "what")));
}

RQLSTORE_FUNCTION(rdf_count_extent) {
  PG_RETURN_INT64(store::census::count_extent(store_argument(fcinfo, 3), sort_argument(fcinfo, 0),
                                              PG_GETARG_INT64(1), api::flag_argument(fcinfo, 2)));
}

RQLSTORE_FUNCTION(rdf_count_graph) {
  constexpr int kMostCountedSingly = 16;
  auto& known = pg::call_site_state<GraphSizes>(fcinfo);
  const std::string_view name = pg::bytes_of(PG_GETARG_DATUM(1));
  const Id graph = PG_GETARG_INT64(0);
  if (name != known.store || known.stamp != pg::snapshot_stamp() || known.role != GetUserId())
    known = {std::string(name), pg::snapshot_stamp(), GetUserId()};
  if (graph == store::kUnnamedGraph || ++known.questions <= kMostCountedSingly)
    PG_RETURN_INT64(store::census::count_graph(store_argument(fcinfo, 1), graph));
  if (!known.sizes) known.sizes = store::census::count_named_graphs(store_argument(fcinfo, 1));
  PG_RETURN_INT64((*known.sizes)[graph]);
}
