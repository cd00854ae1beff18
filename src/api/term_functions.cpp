// Input, output, accessors and casts of rdf_uri, rdf_literal and rdf_term.
#include <fmt/core.h>

#include "parser/sql_constant.h"
#include "pg/constant_site.h"
#include "pg/datum.h"
#include "pg/native.h"
#include "types/term_syntax.h"
#include "types/vocabulary.h"

extern "C" {
#include <catalog/pg_type.h>
#include <libpq/pqformat.h>
}

using namespace rqlstore;

namespace {

// The binary form is the text form in UTF-8, whatever the client's encoding.
std::string_view received(FunctionCallInfo fcinfo) {
  auto* message = reinterpret_cast<StringInfo>(PG_GETARG_POINTER(0));
  const std::string_view bytes(message->data + message->cursor, message->len - message->cursor);
  message->cursor = message->len;
  return bytes;
}

Datum require_kind(FunctionCallInfo fcinfo, bool literal) {
  const TermView term = pg::term_argument(fcinfo, 0);
  if (term.is_literal() == literal) return PG_GETARG_DATUM(0);
  throw Error(sqlstate::kInvalidTextRepresentation,
              fmt::format("{} is not a {}", excerpt(term), literal ? "literal" : "resource"));
}

Datum read_as(FunctionCallInfo fcinfo, Oid type) {
  return pg::native_from_term(pg::term_argument(fcinfo, 0), type);
}

Datum literal_from(FunctionCallInfo fcinfo, Oid type) {
  return pg::bytes_datum(pg::term_from_native(PG_GETARG_DATUM(0), type));
}

}  // namespace

RQLSTORE_FUNCTION(rdf_uri_in) { return pg::bytes_datum(parse_uri(PG_GETARG_CSTRING(0))); }
RQLSTORE_FUNCTION(rdf_uri_out) { return pg::cstring_datum(pg::bytes_of(PG_GETARG_DATUM(0))); }
RQLSTORE_FUNCTION(rdf_uri_recv) { return pg::bytes_datum(parse_uri(received(fcinfo))); }
RQLSTORE_FUNCTION(rdf_uri_send) { return pg::bytes_datum(pg::bytes_of(PG_GETARG_DATUM(0))); }

// PostgreSQL takes rdf_literal('...') for a cast, and never looks for the function of that name.
RQLSTORE_FUNCTION(rdf_literal_in) {
  const char* text = PG_GETARG_CSTRING(0);
  const auto site = pg::constant_being_read();
  if (site && follows_sql_call(site->statement, site->statement.size(), "rdf_literal") &&
      pg::is_last_argument(site->constant, text))
    return pg::term_datum(TermView::literal(text));
  return pg::bytes_datum(parse_literal(text));
}
RQLSTORE_FUNCTION(rdf_literal_recv) { return pg::bytes_datum(parse_literal(received(fcinfo))); }

RQLSTORE_FUNCTION(rdf_term_in) { return pg::bytes_datum(parse_term(PG_GETARG_CSTRING(0))); }
RQLSTORE_FUNCTION(rdf_term_out) { return pg::cstring_datum(to_ntriples(pg::term_argument(fcinfo, 0))); }
RQLSTORE_FUNCTION(rdf_term_recv) { return pg::bytes_datum(parse_term(received(fcinfo))); }
RQLSTORE_FUNCTION(rdf_term_send) { return pg::bytes_datum(to_ntriples(pg::term_argument(fcinfo, 0))); }

RQLSTORE_FUNCTION(rdf_make_uri) { return pg::bytes_datum(parse_uri(pg::bytes_of(PG_GETARG_DATUM(0)))); }

RQLSTORE_FUNCTION(rdf_make_literal) {
  if (PG_ARGISNULL(0)) PG_RETURN_NULL();
  TermView literal =
      TermView::literal(pg::bytes_of(PG_GETARG_DATUM(0)), pg::optional_argument(fcinfo, 1).value_or(""),
                        pg::optional_argument(fcinfo, 2).value_or(""));
  if (!literal.language.empty() && literal.datatype == vocabulary::kLangString) literal.datatype = {};
  check_term(literal);
  return pg::term_datum(literal);
}

RQLSTORE_FUNCTION(rdf_lexical) { return pg::text_datum(pg::term_argument(fcinfo, 0).text); }
RQLSTORE_FUNCTION(rdf_is_literal) { PG_RETURN_BOOL(pg::term_argument(fcinfo, 0).is_literal()); }
RQLSTORE_FUNCTION(rdf_is_blank) { PG_RETURN_BOOL(pg::term_argument(fcinfo, 0).kind == TermKind::kBlank); }
RQLSTORE_FUNCTION(rdf_is_uri) { PG_RETURN_BOOL(pg::term_argument(fcinfo, 0).kind == TermKind::kIri); }

RQLSTORE_FUNCTION(rdf_language) {
  const TermView term = pg::term_argument(fcinfo, 0);
  if (term.language.empty()) PG_RETURN_NULL();
  return pg::bytes_datum(term.language);
}

RQLSTORE_FUNCTION(rdf_datatype) {
  const TermView term = pg::term_argument(fcinfo, 0);
  if (!term.is_literal()) PG_RETURN_NULL();
  return pg::bytes_datum(term.effective_datatype());
}

RQLSTORE_FUNCTION(rdf_local_name) {
  const TermView term = pg::term_argument(fcinfo, 0);
  if (term.kind != TermKind::kIri) PG_RETURN_NULL();
  return pg::bytes_datum(vocabulary::local_name(term.text));
}

RQLSTORE_FUNCTION(rdf_namespace) {
  const TermView term = pg::term_argument(fcinfo, 0);
  if (term.kind != TermKind::kIri) PG_RETURN_NULL();
  return pg::bytes_datum(term.text.substr(0, term.text.size() - vocabulary::local_name(term.text).size()));
}

RQLSTORE_FUNCTION(rdf_cast_uri) { return require_kind(fcinfo, false); }
RQLSTORE_FUNCTION(rdf_cast_literal) { return require_kind(fcinfo, true); }
RQLSTORE_FUNCTION(rdf_cast_numeric) { return read_as(fcinfo, NUMERICOID); }
RQLSTORE_FUNCTION(rdf_cast_float8) { return read_as(fcinfo, FLOAT8OID); }
RQLSTORE_FUNCTION(rdf_cast_bool) { return read_as(fcinfo, BOOLOID); }
RQLSTORE_FUNCTION(rdf_cast_date) { return read_as(fcinfo, DATEOID); }
RQLSTORE_FUNCTION(rdf_cast_timestamptz) { return read_as(fcinfo, TIMESTAMPTZOID); }

RQLSTORE_FUNCTION(rdf_from_text) { return literal_from(fcinfo, TEXTOID); }
RQLSTORE_FUNCTION(rdf_from_int4) { return literal_from(fcinfo, INT4OID); }
RQLSTORE_FUNCTION(rdf_from_int8) { return literal_from(fcinfo, INT8OID); }
RQLSTORE_FUNCTION(rdf_from_numeric) { return literal_from(fcinfo, NUMERICOID); }
RQLSTORE_FUNCTION(rdf_from_float8) { return literal_from(fcinfo, FLOAT8OID); }
RQLSTORE_FUNCTION(rdf_from_bool) { return literal_from(fcinfo, BOOLOID); }
RQLSTORE_FUNCTION(rdf_from_date) { return literal_from(fcinfo, DATEOID); }
RQLSTORE_FUNCTION(rdf_from_timestamptz) { return literal_from(fcinfo, TIMESTAMPTZOID); }
