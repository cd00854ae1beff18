// What a store keeps beside its triples: prefixes, its default graph, its writers, and word indexes.
#include "pg/datum.h"
#include "pg/guard.h"
#include "pg/session.h"
#include "pg/settings.h"
#include "query/names.h"
#include "store/admin/default_graph_mode.h"
#include "store/admin/writers_mode.h"
#include "store/write/prefixes.h"
#include "store/write/word_indexes.h"

using namespace rqlstore;

namespace {

std::optional<std::string> property_argument(FunctionCallInfo fcinfo, const store::Store& store) {
  store::require_own_triples(store, "index the words of", pg::kWrite);
  const auto name = pg::optional_argument(fcinfo, 0);
  const pg::FreshSnapshot snapshot;
  return name ? std::optional(query::uri_named(store, *name, planner::Hierarchy::kProperty)) : std::nullopt;
}

}  // namespace

RQLSTORE_FUNCTION(rdf_set_prefix) {
  store::Writer writer(store::Store::open_or_create(pg::settings::store_name(fcinfo, 2)));
  store::set_prefix(writer, pg::required_argument(fcinfo, 0, "prefix"), pg::optional_argument(fcinfo, 1));
  writer.finish();
  PG_RETURN_VOID();
}

RQLSTORE_FUNCTION(rdf_set_default_graph) {
  store::set_default_graph(store::Store::open_or_create(pg::settings::store_name(fcinfo, 1)),
                           pg::required_argument(fcinfo, 0, "mode"));
  PG_RETURN_VOID();
}

RQLSTORE_FUNCTION(rdf_set_writers) {
  store::set_writers(store::Store::open_or_create(pg::settings::store_name(fcinfo, 1)),
                     pg::required_argument(fcinfo, 0, "mode"));
  PG_RETURN_VOID();
}

RQLSTORE_FUNCTION(rdf_index_text) {
  const store::Store store = store::Store::open_or_create(pg::settings::store_name(fcinfo, 1));
  store::index_words(store, property_argument(fcinfo, store));
  PG_RETURN_VOID();
}

RQLSTORE_FUNCTION(rdf_drop_text_index) {
  const store::Store store = store::Store::open_for_writing(pg::settings::store_name(fcinfo, 1));
  store::drop_word_index(store, property_argument(fcinfo, store));
  PG_RETURN_VOID();
}
