#include <algorithm>
#include <cmath>
#include <unordered_map>

#include <unicode/bytestream.h>
#include <unicode/normalizer2.h>

#include "types/ascii.h"
#include "types/iri.h"
#include "types/name_characters.h"
#include "types/sparql/library.h"
#include "types/sparql/number.h"
#include "types/utf8.h"

// The functions of XPath's fn: and math: that SPARQL has no keyword for.
namespace rqlstore::sparql {

namespace {

std::string double_literal(double value) {
  const std::string text = std::isnan(value)   ? "NaN"
                           : std::isinf(value) ? (value < 0 ? "-INF" : "INF")
                                               : fmt::format("{}", value);
  const auto number = Number::of(TermView::literal(text, RQLSTORE_XSD "double"));
  return typed_literal(number ? number->canonical() : text, RQLSTORE_XSD "double");
}

template <double (*kFunction)(double)>
Result of_one(const Call& call) {
  const auto number = Number::of(call[0]);
  return number ? double_literal(kFunction(number->to_double())) : Result();
}

template <double (*kFunction)(double, double)>
Result of_two(const Call& call) {
  const auto left = Number::of(call[0]);
  const auto right = Number::of(call[1]);
  return left && right ? double_literal(kFunction(left->to_double(), right->to_double())) : Result();
}

double power_of_ten(double exponent) { return std::pow(10, exponent); }

Result number(const Call& call) {
  const Result cast = find_function("xsd:double")->value({"xsd:double", call.arguments, call.site});
  return cast ? cast : double_literal(NAN);
}

// To a number of decimal places. A half goes up, or to the even neighbour.
Result round_to_places(const Call& call) {
  constexpr int64_t kMostPlaces = 400;
  const auto given = Number::of(call[0]);
  const auto places = call.size() == 2 ? Number::small_integer(call[1]) : 0;
  if (!given || !places) return std::nullopt;
  const auto exact = given->as(Number::Type::kDecimal);
  if (!exact || *places > kMostPlaces)
    return typed_literal(given->canonical(), Number::datatype_of(given->type()));
  const auto decimal = [](const std::string& text) {
    return Number::of(TermView::literal(text, RQLSTORE_XSD "decimal"));
  };
  const auto apply = [](const std::optional<Number>& left, char symbol, const std::optional<Number>& right) {
    return left && right ? left->apply(symbol, *right) : std::nullopt;
  };
  const auto power = [&](int64_t exponent) {
    return decimal(exponent >= 0 ? "1" + std::string(exponent, '0')
                                 : "0." + std::string(-exponent - 1, '0') + "1");
  };
  const auto scaled = apply(exact, '*', power(std::max(*places, -kMostPlaces)));
  if (!scaled) return std::nullopt;
  std::optional<Number> whole = scaled->rounded(Number::Rounding::kNearest);
  const auto excess = apply(whole, '-', scaled);
  if (call.name == "fn:round-half-to-even" && excess && excess->to_string() == "0.5" &&
      (whole->to_string().back() - '0') % 2 == 1)
    whole = apply(whole, '-', decimal("1"));
  auto result = apply(whole, '*', power(-std::max(*places, -kMostPlaces)));
  if (result) result = result->as(given->type());
  return result ? typed_literal(result->canonical(), Number::datatype_of(result->type())) : Result();
}

bool are_strings(const Call& call) { return std::ranges::all_of(call.arguments, is_string); }

Result normalize_space(const Call& call) {
  if (!are_strings(call)) return std::nullopt;
  std::string text;
  for (const char c : xsd::trim(call[0].text)) {
    const bool is_space = c == ' ' || c == '\t' || c == '\r' || c == '\n';
    if (!is_space || !text.ends_with(' ')) text += is_space ? ' ' : c;
  }
  return like(call[0], text);
}

Result normalize_unicode(const Call& call) {
  if (!are_strings(call)) return std::nullopt;
  const std::string form = call.size() == 2 ? ascii::lower(xsd::trim(call[1].text)) : "nfc";
  if (form.empty()) return encode(call[0]);
  if (form != "nfc" && form != "nfd" && form != "nfkc" && form != "nfkd") return std::nullopt;
  // A character can become 18.
  check_length(call[0].text.size() * 18);
  UErrorCode status = U_ZERO_ERROR;
  const icu::Normalizer2* normalizer =
      icu::Normalizer2::getInstance(nullptr, form[2] == 'k' ? "nfkc" : "nfc",
                                    form.ends_with('c') ? UNORM2_COMPOSE : UNORM2_DECOMPOSE, status);
  std::string text;
  icu::StringByteSink<std::string> sink(&text);
  if (normalizer != nullptr)
    normalizer->normalizeUTF8(0, {call[0].text.data(), static_cast<int32_t>(call[0].text.size())}, sink,
                              nullptr, status);
  return U_SUCCESS(status) ? like(call[0], text) : Result();
}

Result translate(const Call& call) {
  if (!are_strings(call)) return std::nullopt;
  check_length(call[0].text.size());
  std::unordered_map<char32_t, std::optional<char32_t>> changes;
  for (std::string_view from = call[1].text, to = call[2].text; !from.empty();)
    changes.emplace(name_characters::take_character(from),
                    to.empty() ? std::nullopt : std::optional(name_characters::take_character(to)));
  std::string text;
  for (std::string_view rest = call[0].text; !rest.empty();) {
    const char32_t character = name_characters::take_character(rest);
    const auto change = changes.find(character);
    if (const std::optional<char32_t> kept = change == changes.end() ? character : change->second)
      utf8::append(text, *kept);
  }
  return like(call[0], text);
}

Result compare(const Call& call) {
  return are_strings(call) ? integer_literal(std::clamp(call[0].text.compare(call[1].text), -1, 1))
                           : Result();
}

Result escape_iri(const Call& call) {
  if (!are_strings(call)) return std::nullopt;
  check_length(call[0].text.size());
  std::string text;
  for (const unsigned char c : call[0].text) {
    const bool is_escaped = c < ' ' || c > '~' || (call.name == "fn:iri-to-uri" && iri::is_forbidden(c));
    text += is_escaped ? fmt::format("%{:02X}", c) : std::string(1, static_cast<char>(c));
  }
  return simple_literal(text);
}

template <double (*kFunction)(double)>
constexpr Function math(std::string_view name) {
  return {name, 1, 1, xsd::kTypedDouble, of_one<kFunction>};
}

constexpr Function kXpathFunctions[] = {
    math<exp>("math:exp"),
    math<power_of_ten>("math:exp10"),
    math<log>("math:log"),
    math<log10>("math:log10"),
    math<sqrt>("math:sqrt"),
    math<sin>("math:sin"),
    math<cos>("math:cos"),
    math<tan>("math:tan"),
    math<asin>("math:asin"),
    math<acos>("math:acos"),
    math<atan>("math:atan"),
    {"math:pow", 2, 2, xsd::kTypedDouble, of_two<pow>},
    {"math:atan2", 2, 2, xsd::kTypedDouble, of_two<atan2>},
    {"fn:number", 1, 1, xsd::kTypedDouble, number},
    {"fn:round", 1, 2, 0, round_to_places},
    {"fn:round-half-to-even", 1, 2, 0, round_to_places},
    {"fn:normalize-space", 1, 1, kAnyString, normalize_space},
    {"fn:normalize-unicode", 1, 2, kAnyString, normalize_unicode},
    {"fn:translate", 3, 3, kAnyString, translate},
    {"fn:compare", 2, 2, xsd::kTypedInteger, compare},
    {"fn:iri-to-uri", 1, 1, kAnyString, escape_iri},
    {"fn:escape-html-uri", 1, 1, kAnyString, escape_iri},
};

}  // namespace

Library xpath_functions() { return kXpathFunctions; }

}  // namespace rqlstore::sparql
