// What the planner's SQL needs at run time. A value that cannot be read gives null or false, never an error.
#include <optional>

#include "pg/datum.h"
#include "pg/native.h"
#include "types/value.h"
#include "types/wildcard.h"
#include "types/xsd.h"

extern "C" {
#include <catalog/pg_type.h>
#include <utils/builtins.h>
#include <utils/numeric.h>
}

using namespace rqlstore;

namespace {

std::string_view bytes_at(FunctionCallInfo fcinfo, int index) { return pg::bytes_of(PG_GETARG_DATUM(index)); }

Datum read_or_null(FunctionCallInfo fcinfo, Oid type) {
  if (const auto value = pg::read_native(pg::term_argument(fcinfo, 0), type)) return *value;
  PG_RETURN_NULL();
}

std::string_view key_prefix(FunctionCallInfo fcinfo) {
  return wildcard::prefix(pg::term_argument(fcinfo, 0).text).substr(0, xsd::kTextKeyBytes);
}

bool sorts_before(FunctionCallInfo fcinfo, int first, int second) {
  return value::sort_key(pg::term_argument(fcinfo, first)) <
         value::sort_key(pg::term_argument(fcinfo, second));
}

// Null for division by zero, overflow and NaN.
Numeric calculate(Numeric left, char symbol, Numeric right) {
  bool failed = false;
  Numeric result = symbol == '+'   ? numeric_add_opt_error(left, right, &failed)
                   : symbol == '-' ? numeric_sub_opt_error(left, right, &failed)
                   : symbol == '*' ? numeric_mul_opt_error(left, right, &failed)
                                   : numeric_div_opt_error(left, right, &failed);
  if (failed || numeric_is_nan(result)) return nullptr;
  if (symbol != '/') return result;
  return DatumGetNumeric(DirectFunctionCall1(numeric_trim_scale, NumericGetDatum(result)));
}

}  // namespace

RQLSTORE_FUNCTION(rdf_as_uri) {
  if (pg::term_argument(fcinfo, 0).is_literal()) PG_RETURN_NULL();
  return PG_GETARG_DATUM(0);
}

RQLSTORE_FUNCTION(rdf_as_numeric) {
  const auto number = value::decimal_text(pg::term_argument(fcinfo, 0));
  if (!number) PG_RETURN_NULL();
  const char* text = number->c_str();
  return pg::call([text] {
    return DirectFunctionCall3(numeric_in, CStringGetDatum(text), InvalidOid, Int32GetDatum(-1));
  });
}

RQLSTORE_FUNCTION(rdf_as_double) { return read_or_null(fcinfo, FLOAT8OID); }
RQLSTORE_FUNCTION(rdf_as_boolean) { return read_or_null(fcinfo, BOOLOID); }
RQLSTORE_FUNCTION(rdf_as_date) { return read_or_null(fcinfo, DATEOID); }
RQLSTORE_FUNCTION(rdf_as_timestamp) { return read_or_null(fcinfo, TIMESTAMPTZOID); }

RQLSTORE_FUNCTION(rdf_language_or_empty) {
  const TermView term = pg::term_argument(fcinfo, 0);
  if (!term.is_literal()) PG_RETURN_NULL();
  return pg::bytes_datum(term.language);
}

RQLSTORE_FUNCTION(rdf_assume) {
  if (PG_ARGISNULL(0)) PG_RETURN_NULL();
  if (PG_ARGISNULL(1)) return PG_GETARG_DATUM(0);
  return pg::term_datum(value::assume_datatype(pg::term_argument(fcinfo, 0), bytes_at(fcinfo, 1)));
}

RQLSTORE_FUNCTION(rdf_compares) {
  PG_RETURN_BOOL(
      value::compares(pg::term_argument(fcinfo, 0), bytes_at(fcinfo, 1), pg::term_argument(fcinfo, 2)));
}

RQLSTORE_FUNCTION(rdf_like) {
  PG_RETURN_BOOL(wildcard::matches(pg::term_argument(fcinfo, 0).text, pg::term_argument(fcinfo, 1).text));
}

RQLSTORE_FUNCTION(rdf_ilike) {
  PG_RETURN_BOOL(wildcard::matches(wildcard::fold_case(pg::term_argument(fcinfo, 0).text),
                                   wildcard::fold_case(pg::term_argument(fcinfo, 1).text)));
}

RQLSTORE_FUNCTION(rdf_like_first_key) { return pg::bytes_datum(key_prefix(fcinfo)); }

// UTF-8 never has the byte 0xFF.
RQLSTORE_FUNCTION(rdf_like_last_key) { return pg::bytes_datum(std::string(key_prefix(fcinfo)) + '\xFF'); }

RQLSTORE_FUNCTION(rdf_calculate) {
  const char symbol = PG_GETARG_CHAR(1);
  if (std::string_view("+-*/").find(symbol) == std::string_view::npos) {
    throw Error(sqlstate::kInvalidParameterValue, "the operator must be one of + - * /");
  }
  Numeric result = pg::call([=] { return calculate(PG_GETARG_NUMERIC(0), symbol, PG_GETARG_NUMERIC(2)); });
  if (result == nullptr) PG_RETURN_NULL();
  PG_RETURN_NUMERIC(result);
}

RQLSTORE_FUNCTION(rdf_probe_term) {
  const pg::ProbeTerms terms = pg::probe_terms(
      PG_GETARG_DATUM(0), pg::call([fcinfo] { return get_fn_expr_argtype(fcinfo->flinfo, 0); }));
  const std::optional<std::string>& term = PG_GETARG_BOOL(1) ? terms.resource : terms.literal;
  if (!term) PG_RETURN_NULL();
  return pg::bytes_datum(*term);
}

RQLSTORE_FUNCTION(rdf_sort_key) { return pg::bytes_datum(value::sort_key(pg::term_argument(fcinfo, 0))); }
RQLSTORE_FUNCTION(rdf_least) { return PG_GETARG_DATUM(sorts_before(fcinfo, 1, 0) ? 1 : 0); }
RQLSTORE_FUNCTION(rdf_greatest) { return PG_GETARG_DATUM(sorts_before(fcinfo, 0, 1) ? 1 : 0); }

RQLSTORE_FUNCTION(rdf_member_number) {
  if (const auto number = value::member_number(bytes_at(fcinfo, 0))) PG_RETURN_INT64(*number);
  PG_RETURN_NULL();
}
