#include <fmt/core.h>

#include <cmath>

#include "pg/extension.h"
#include "pg/native.h"
#include "types/term_syntax.h"
#include "types/vocabulary.h"
#include "types/xsd.h"

extern "C" {
#include <catalog/pg_type.h>
#include <utils/builtins.h>
#include <utils/date.h>
#include <utils/datetime.h>
#include <utils/lsyscache.h>
#include <utils/timestamp.h>
}

namespace rqlstore::pg {
namespace {

std::string typed(std::string_view lexical, std::string_view datatype) {
  return encode(TermView::literal(lexical, datatype));
}

std::string output_of(Datum value, Oid type) {
  return call([=] {
    Oid output = InvalidOid;
    bool is_varlena = false;
    getTypeOutputInfo(type, &output, &is_varlena);
    return OidOutputFunctionCall(output, value);
  });
}

template <typename Float>
std::string float_lexical(Float value) {
  if (std::isnan(value)) return "NaN";
  if (std::isinf(value)) return value < 0 ? "-INF" : "INF";
  return fmt::format("{}", value);
}

std::string date_lexical(int64_t days) {
  int year = 0;
  int month = 0;
  int day = 0;
  j2date(static_cast<int>(days + POSTGRES_EPOCH_JDATE), &year, &month, &day);
  return fmt::format("{}{:04}-{:02}-{:02}", year < 0 ? "-" : "", std::abs(year), month, day);
}

std::string time_lexical(int64_t microseconds) {
  const int64_t seconds = microseconds / USECS_PER_SEC;
  std::string text = fmt::format("{:02}:{:02}:{:02}.{:06}", seconds / 3600, seconds / 60 % 60, seconds % 60,
                                 microseconds % USECS_PER_SEC);
  text.erase(text.find_last_not_of('0') + 1);
  if (text.ends_with('.')) text.pop_back();
  return text;
}

int64_t whole_days(int64_t microseconds) {
  return microseconds / USECS_PER_DAY - static_cast<int>(microseconds % USECS_PER_DAY < 0);
}

void require_finite(bool is_infinite) {
  if (is_infinite) throw Error(sqlstate::kDataException, "an infinite date or timestamp has no RDF literal");
}

std::string timestamp_lexical(Timestamp value) {
  require_finite(TIMESTAMP_NOT_FINITE(value));
  const int64_t days = whole_days(value);
  return date_lexical(days) + "T" + time_lexical(value - days * USECS_PER_DAY);
}

std::string numeric_literal(Datum value) {
  const std::string text = output_of(value, NUMERICOID);
  if (!xsd::number_shape(text) || text == "NaN")
    return typed(float_lexical(std::stod(text)), RQLSTORE_XSD "double");
  return typed(text, text.find('.') == std::string::npos ? RQLSTORE_XSD "integer" : RQLSTORE_XSD "decimal");
}

std::optional<Datum> read_numeric(const TermView& term) {
  if (!xsd::number_key(term)) return std::nullopt;
  const Datum text = cstring_datum(term.text);
  return call([text] { return DirectFunctionCall3(numeric_in, text, InvalidOid, Int32GetDatum(-1)); });
}

}  // namespace

std::optional<Datum> read_native(const TermView& term, Oid type) {
  if (!term.is_literal()) return std::nullopt;
  if (type == NUMERICOID) return read_numeric(term);
  if (type == FLOAT8OID) {
    const auto number = xsd::number_key(term);
    return number ? std::optional(Float8GetDatum(*number)) : std::nullopt;
  }
  if (type == BOOLOID) {
    const xsd::Family family = xsd::family_of(term.datatype);
    const auto truth = xsd::parse_boolean(term.text);
    if (!truth || (family != xsd::Family::kBoolean && family != xsd::Family::kUntyped)) return std::nullopt;
    return BoolGetDatum(*truth);
  }
  const auto instant = xsd::time_key(term);
  if (!instant || !IS_VALID_TIMESTAMP(*instant)) return std::nullopt;
  if (type == TIMESTAMPTZOID) return TimestampTzGetDatum(*instant);
  // The day as it was written, whatever its zone.
  auto written = xsd::parse_date(term.text);
  if (!written) written = xsd::parse_date_time(term.text);
  return DateADTGetDatum(whole_days(*instant + written->zone_minutes.value_or(0) * USECS_PER_MINUTE));
}

std::string term_from_native(Datum value, Oid type) {
  switch (type) {
    case TEXTOID:
      return encode(TermView::literal(bytes_of(value)));
    case INT2OID:
    case INT4OID:
    case INT8OID:
      return typed(output_of(value, type), RQLSTORE_XSD "integer");
    case NUMERICOID:
      return numeric_literal(value);
    case FLOAT4OID:
      return typed(float_lexical(DatumGetFloat4(value)), RQLSTORE_XSD "float");
    case FLOAT8OID:
      return typed(float_lexical(DatumGetFloat8(value)), RQLSTORE_XSD "double");
    case BOOLOID:
      return typed(DatumGetBool(value) ? "true" : "false", RQLSTORE_XSD "boolean");
    case DATEOID:
      require_finite(DATE_NOT_FINITE(DatumGetDateADT(value)));
      return typed(date_lexical(DatumGetDateADT(value)), RQLSTORE_XSD "date");
    case TIMEOID:
      return typed(time_lexical(DatumGetTimeADT(value)), RQLSTORE_XSD "time");
    case TIMESTAMPOID:
      return typed(timestamp_lexical(DatumGetTimestamp(value)), RQLSTORE_XSD "dateTime");
    case TIMESTAMPTZOID:
      return typed(timestamp_lexical(DatumGetTimestampTz(value)) + "Z", RQLSTORE_XSD "dateTime");
    default:
      break;
  }
  const Extension& ours = extension();
  if (type == ours.uri_type || type == ours.literal_type || type == ours.term_type) {
    return std::string(bytes_of(value));
  }
  const Oid base_type = call([type] { return getBaseType(type); });
  return base_type != type ? term_from_native(value, base_type)
                           : encode(TermView::literal(output_of(value, type)));
}

Datum native_from_term(const TermView& term, Oid type) {
  if (const auto value = read_native(term, type)) return *value;
  throw Error(
      sqlstate::kInvalidTextRepresentation,
      fmt::format("cannot read {} as {}", excerpt(term), call([type] { return format_type_be(type); })));
}

ProbeTerms probe_terms(Datum value, Oid type) {
  if ((type == DATEOID && DATE_NOT_FINITE(DatumGetDateADT(value))) ||
      (type == TIMESTAMPTZOID && TIMESTAMP_NOT_FINITE(DatumGetTimestampTz(value))))
    return {};
  std::string term = term_from_native(value, type);
  if (!decode(term).is_literal()) return {std::nullopt, std::move(term)};
  // No URI is empty, or starts with a control character.
  const std::string_view text = type == TEXTOID ? bytes_of(value) : "";
  if (text.empty() || static_cast<unsigned char>(text[0]) < ' ') return {std::move(term), std::nullopt};
  return {std::move(term), std::string(text)};
}

}  // namespace rqlstore::pg
