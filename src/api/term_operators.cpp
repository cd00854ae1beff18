// Comparison, hashing and index keys of terms.
#include "pg/datum.h"
#include "types/xsd.h"

using namespace rqlstore;

namespace {

int order_of(FunctionCallInfo fcinfo) {
  const pg::Detoasted left(PG_GETARG_DATUM(0));
  const pg::Detoasted right(PG_GETARG_DATUM(1));
  return compare_terms(left.term(), right.term());
}

uint64_t hash_of(FunctionCallInfo fcinfo, uint64_t seed) {
  return hash_term(pg::Detoasted(PG_GETARG_DATUM(0)).term(), seed);
}

}  // namespace

RQLSTORE_FUNCTION(rdf_term_cmp) { PG_RETURN_INT32(order_of(fcinfo)); }
RQLSTORE_FUNCTION(rdf_term_eq) { PG_RETURN_BOOL(order_of(fcinfo) == 0); }
RQLSTORE_FUNCTION(rdf_term_ne) { PG_RETURN_BOOL(order_of(fcinfo) != 0); }
RQLSTORE_FUNCTION(rdf_term_lt) { PG_RETURN_BOOL(order_of(fcinfo) < 0); }
RQLSTORE_FUNCTION(rdf_term_le) { PG_RETURN_BOOL(order_of(fcinfo) <= 0); }
RQLSTORE_FUNCTION(rdf_term_gt) { PG_RETURN_BOOL(order_of(fcinfo) > 0); }
RQLSTORE_FUNCTION(rdf_term_ge) { PG_RETURN_BOOL(order_of(fcinfo) >= 0); }

RQLSTORE_FUNCTION(rdf_term_hash) { PG_RETURN_UINT32(static_cast<uint32>(hash_of(fcinfo, 0))); }
RQLSTORE_FUNCTION(rdf_term_hash_extended) { PG_RETURN_UINT64(hash_of(fcinfo, PG_GETARG_INT64(1))); }

RQLSTORE_FUNCTION(rdf_uri_key) { PG_RETURN_UINT64(hash_of(fcinfo, 0)); }

RQLSTORE_FUNCTION(rdf_text_key) {
  return pg::bytes_datum(pg::Detoasted(PG_GETARG_DATUM(0)).term().text.substr(0, xsd::kTextKeyBytes));
}

RQLSTORE_FUNCTION(rdf_number_key) {
  const auto key = xsd::number_key(pg::Detoasted(PG_GETARG_DATUM(0)).term());
  if (!key) PG_RETURN_NULL();
  PG_RETURN_FLOAT8(*key);
}

RQLSTORE_FUNCTION(rdf_time_key) {
  const auto key = xsd::time_key(pg::Detoasted(PG_GETARG_DATUM(0)).term());
  if (!key) PG_RETURN_NULL();
  PG_RETURN_INT64(*key);
}
