// XPath's constructor functions, but for those of dates and times.
#include "types/sparql/duration.h"
#include "types/sparql/library.h"
#include "types/sparql/number.h"
#include "types/sparql/time_text.h"

namespace rqlstore::sparql {
namespace {

std::string datatype_named(const Call& call) {
  return std::string(vocabulary::kXsd).append(call.name.substr(4));
}

std::optional<bool> boolean_of(const TermView& term) {
  return xsd::family_of(term.datatype) == xsd::Family::kBoolean ? xsd::parse_boolean(term.text)
                                                                : std::nullopt;
}

Result to_string(const Call& call) {
  if (call[0].kind == TermKind::kBlank) return std::nullopt;
  if (const auto number = Number::of(call[0])) return simple_literal(number->to_string());
  if (const auto truth = boolean_of(call[0])) return simple_literal(*truth ? "true" : "false");
  return simple_literal(canonical_time_text(call[0]).value_or(std::string(call[0].text)));
}

Truth to_boolean(const Call& call) {
  if (is_simple(call[0])) return xsd::parse_boolean(call[0].text);
  const auto number = Number::of(call[0]);
  return number ? number->is_true() : boolean_of(call[0]);
}

template <Number::Type kType>
Result to_number(const Call& call) {
  TermView source = call[0];
  if (kType == Number::Type::kInteger && call.name == "xsd:integer") {
    if (const auto small = Number::small_integer(source)) return integer_literal(*small);
    if (const auto truth = boolean_of(source)) return integer_literal(*truth ? 1 : 0);
  }
  if (is_simple(source)) source.datatype = Number::datatype_of(kType);
  if (const auto truth = boolean_of(source))
    source = TermView::literal(*truth ? "1" : "0", RQLSTORE_XSD "integer");
  auto number = Number::of(source);
  if (number) number = number->as(kType);
  if (!number) return std::nullopt;
  const std::string text = number->canonical();
  if (kType != Number::Type::kInteger) return typed_literal(text, Number::datatype_of(kType));
  const std::string datatype = datatype_named(call);
  return xsd::is_well_typed(TermView::literal(text, datatype)) ? typed_literal(text, datatype) : Result();
}

Result partial_date(const Call& call, const Pieces& pieces) {
  const std::optional<Day> day = day_of(pieces);
  if (!day) return std::nullopt;
  const std::string date = date_text(*day);
  const std::string_view end = std::string_view(date).substr(date.size() - 6);
  const std::string part = call.name == "xsd:gYear"        ? date.substr(0, date.size() - 6)
                           : call.name == "xsd:gYearMonth" ? date.substr(0, date.size() - 3)
                           : call.name == "xsd:gDay"
                               ? fmt::format("--{}", end.substr(3))
                               : fmt::format("-{}", end.substr(0, call.name == "xsd:gMonth" ? 3 : 6));
  return typed_literal(part + std::string(pieces.zone), datatype_named(call));
}

Result to_other(const Call& call) {
  if (const auto pieces = call.name.starts_with("xsd:g") ? pieces_of(call[0]) : std::nullopt)
    return partial_date(call, *pieces);
  const std::string datatype = datatype_named(call);
  if (auto duration = call.name.ends_with("uration") && call[0].datatype != datatype ? Duration::of(call[0])
                                                                                     : std::nullopt) {
    using enum Duration::Type;
    const Duration::Type type = call.name == "xsd:duration"          ? kAny
                                : call.name == "xsd:dayTimeDuration" ? kOfSeconds
                                                                     : kOfMonths;
    return Duration{type, type == kOfSeconds ? 0 : duration->months, type == kOfMonths ? 0 : duration->ticks}
        .literal();
  }
  const bool is_uri = call[0].kind == TermKind::kIri && call.name == "xsd:anyURI";
  if (!is_simple(call[0]) && call[0].datatype != datatype && !is_uri) return std::nullopt;
  const TermView result = TermView::literal(xsd::trim(call[0].text), datatype);
  return xsd::is_well_typed(result) ? encode(result) : Result();
}

constexpr Function integer_cast(std::string_view name) {
  return {name, 1, 1, xsd::kTypedInteger, to_number<Number::Type::kInteger>};
}

constexpr Function other_cast(std::string_view name) { return {name, 1, 1, xsd::kTypedOther, to_other}; }

constexpr Function kCasts[] = {
    {"xsd:string", 1, 1, kAnyString, to_string},
    {"xsd:boolean", 1, 1, xsd::kTypedBoolean, nullptr, to_boolean},
    {"xsd:decimal", 1, 1, xsd::kTypedDecimal, to_number<Number::Type::kDecimal>},
    {"xsd:float", 1, 1, xsd::kTypedDouble, to_number<Number::Type::kFloat>},
    {"xsd:double", 1, 1, xsd::kTypedDouble, to_number<Number::Type::kDouble>},
    integer_cast("xsd:integer"),
    integer_cast("xsd:long"),
    integer_cast("xsd:int"),
    integer_cast("xsd:short"),
    integer_cast("xsd:byte"),
    integer_cast("xsd:nonNegativeInteger"),
    integer_cast("xsd:positiveInteger"),
    integer_cast("xsd:nonPositiveInteger"),
    integer_cast("xsd:negativeInteger"),
    integer_cast("xsd:unsignedLong"),
    integer_cast("xsd:unsignedInt"),
    integer_cast("xsd:unsignedShort"),
    integer_cast("xsd:unsignedByte"),
    other_cast("xsd:anyURI"),
    other_cast("xsd:duration"),
    other_cast("xsd:dayTimeDuration"),
    other_cast("xsd:yearMonthDuration"),
    other_cast("xsd:gYear"),
    other_cast("xsd:gYearMonth"),
    other_cast("xsd:gMonth"),
    other_cast("xsd:gMonthDay"),
    other_cast("xsd:gDay"),
};

}  // namespace

Library casts() { return kCasts; }

}  // namespace rqlstore::sparql
