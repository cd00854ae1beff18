#include "types/xsd.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <limits>
#include <string>
#include <utility>
#include <vector>

#include "types/common_datatypes.h"
#include "types/vocabulary.h"

namespace rqlstore::xsd {
namespace {

struct Datatype {
  std::string_view name;
  Family family;
  std::string_view minimum = {};
  std::string_view maximum = {};
};

constexpr std::array<Datatype, 28> kDatatypes = {{
    {"string", Family::kString},
    {"integer", Family::kInteger},
    {"decimal", Family::kDecimal},
    {"double", Family::kDouble},
    {"float", Family::kDouble},
    {"boolean", Family::kBoolean},
    {"date", Family::kDate},
    {"dateTime", Family::kDateTime},
    {"dateTimeStamp", Family::kDateTime},
    {"time", Family::kTime},
    {"int", Family::kInteger, "-2147483648", "2147483647"},
    {"long", Family::kInteger, "-9223372036854775808", "9223372036854775807"},
    {"short", Family::kInteger, "-32768", "32767"},
    {"byte", Family::kInteger, "-128", "127"},
    {"nonNegativeInteger", Family::kInteger, "0"},
    {"positiveInteger", Family::kInteger, "1"},
    {"nonPositiveInteger", Family::kInteger, {}, "0"},
    {"negativeInteger", Family::kInteger, {}, "-1"},
    {"unsignedLong", Family::kInteger, "0", "18446744073709551615"},
    {"unsignedInt", Family::kInteger, "0", "4294967295"},
    {"unsignedShort", Family::kInteger, "0", "65535"},
    {"unsignedByte", Family::kInteger, "0", "255"},
    {"normalizedString", Family::kString},
    {"token", Family::kString},
    {"language", Family::kString},
    {"Name", Family::kString},
    {"NCName", Family::kString},
    {"NMTOKEN", Family::kString},
}};

// What PostgreSQL's numeric and timestamptz can hold.
constexpr size_t kLongestNumber = 16000;
constexpr int64_t kEarliestTime = -211813488000000000;
constexpr int64_t kEndOfTime = 9223371331200000000;

const Datatype* search_datatypes(std::string_view uri) {
  if (!uri.starts_with(vocabulary::kXsd)) return nullptr;
  uri.remove_prefix(vocabulary::kXsd.size());
  const auto* found = std::find_if(kDatatypes.begin(), kDatatypes.end(),
                                   [uri](const Datatype& datatype) { return datatype.name == uri; });
  return found == kDatatypes.end() ? nullptr : found;
}

// A stored term of a common datatype is decoded to the very same characters, which need not be compared.
const Datatype* find_datatype(std::string_view uri) {
  static const auto kCommon = [] {
    std::vector<std::pair<std::string_view, const Datatype*>> common;
    for (const std::string_view known : common_datatypes())
      common.emplace_back(known, search_datatypes(known));
    return common;
  }();
  for (const auto& [known, datatype] : kCommon) {
    if (known.data() == uri.data() && known.size() == uri.size()) return datatype;
  }
  return search_datatypes(uri);
}

// Returns whether the sign was a minus.
bool skip_sign(std::string_view& text) {
  const bool negative = text.starts_with('-');
  if (negative || text.starts_with('+')) text.remove_prefix(1);
  return negative;
}

size_t skip_digits(std::string_view& text) {
  size_t count = 0;
  while (count < text.size() && text[count] >= '0' && text[count] <= '9') ++count;
  text.remove_prefix(count);
  return count;
}

// Strips an integer to its significant digits, and returns -1, 0 or 1.
int take_sign(std::string_view& integer) {
  const bool negative = skip_sign(integer);
  integer.remove_prefix(std::min(integer.find_first_not_of('0'), integer.size()));
  return integer.empty() ? 0 : negative ? -1 : 1;
}

bool is_less(std::string_view left, std::string_view right) {
  const int sign = take_sign(left);
  if (const int right_sign = take_sign(right); sign != right_sign) return sign < right_sign;
  if (sign < 0) std::swap(left, right);
  return left.size() != right.size() ? left.size() < right.size() : left < right;
}

bool fits_integer(std::string_view text, const Datatype& datatype) {
  return number_shape(text) == Family::kInteger &&
         (datatype.minimum.empty() || !is_less(text, datatype.minimum)) &&
         (datatype.maximum.empty() || !is_less(datatype.maximum, text));
}

// Whether an unsigned number that no double can hold is too large, not too small.
bool is_too_large(std::string_view number) {
  const std::string_view mantissa = number.substr(0, number.find_first_of("eE"));
  const auto point = static_cast<int64_t>(std::min(mantissa.find('.'), mantissa.size()));
  const int64_t magnitude = point - static_cast<int64_t>(mantissa.find_first_not_of("0."));
  std::string_view digits = number.substr(std::min(mantissa.size() + 1, number.size()));
  const int sign = take_sign(digits);
  int64_t exponent = 0;
  if (digits.size() > 12) return sign > 0;
  std::from_chars(digits.begin(), digits.end(), exponent);
  return magnitude + sign * exponent > 0;
}

// The partial dates are checked by completing them to a date in a leap year.
bool fits_partial_date(std::string_view name, std::string_view text) {
  const bool has_offset = text.size() > 6 && text[text.size() - 3] == ':';
  const size_t zone_at = text.size() - (text.ends_with('Z') ? 1 : has_offset ? 6 : 0);
  const std::string value(text.substr(0, zone_at));
  const auto fits = [&](const std::string& date) {
    return text.size() < kLongestNumber && parse_date(date + std::string(text.substr(zone_at))).has_value();
  };
  if (name == "gYear") return fits(value + "-01-01");
  if (name == "gYearMonth") return fits(value + "-01");
  if (name == "gMonthDay") return value.starts_with("--") && fits("2000" + value.substr(1));
  if (name == "gMonth") return value.starts_with("--") && fits("2000" + value.substr(1) + "-01");
  if (name == "gDay") return value.starts_with("---") && fits("2000-01" + value.substr(2));
  return true;
}

// `units` are the letters that may follow a number, in order.
bool fits_duration(std::string_view text, std::string_view units) {
  if (text.starts_with('-')) text.remove_prefix(1);
  if (!text.starts_with('P') || text.size() == 1 || text.ends_with('T')) return false;
  for (text.remove_prefix(1); !text.empty(); text.remove_prefix(1)) {
    if (text[0] != 'T') {
      if (skip_digits(text) == 0) return false;
      if (text.starts_with('.')) {
        text.remove_prefix(1);
        if (skip_digits(text) == 0 || !text.starts_with('S')) return false;
      }
      if (text.empty() || units.find(text[0]) >= units.find('T')) return false;
    }
    const size_t unit = units.find(text[0]);
    if (unit == std::string_view::npos) return false;
    units.remove_prefix(unit + 1);
  }
  return true;
}

bool fits_other(std::string_view name, std::string_view text) {
  if (name == "duration") return fits_duration(text, "YMDTHMS");
  if (name == "dayTimeDuration") return fits_duration(text, "DTHMS");
  if (name == "yearMonthDuration") return fits_duration(text, "YM");
  if (name == "hexBinary") {
    return text.size() % 2 == 0 && text.find_first_not_of("0123456789abcdefABCDEF") == std::string_view::npos;
  }
  return !name.starts_with('g') || fits_partial_date(name, text);
}

bool is_in_range(const std::optional<Instant>& instant) {
  return instant && instant->microseconds >= kEarliestTime && instant->microseconds < kEndOfTime;
}

ValueKind kind_of_untyped(std::string_view text) {
  if (text.empty() || text.size() > kLongestNumber) return kUntypedText;
  if (text == "0" || text == "1") return kUntypedZeroOrOne;
  if (text == "true" || text == "false") return kUntypedBoolean;
  if (const auto shape = number_shape(text)) {
    return shape == Family::kInteger   ? kUntypedInteger
           : shape == Family::kDecimal ? kUntypedDecimal
                                       : kUntypedDouble;
  }
  if (text[0] > '9') return kUntypedText;
  if (is_in_range(parse_date(text))) return kUntypedDate;
  if (is_in_range(parse_date_time(text))) return kUntypedDateTime;
  return parse_time(text) ? kUntypedTime : kUntypedText;
}

}  // namespace

Family family_of(std::string_view datatype) {
  if (datatype.empty()) return Family::kUntyped;
  const Datatype* known = find_datatype(datatype);
  return known == nullptr ? Family::kOther : known->family;
}

bool narrows_family(std::string_view datatype) {
  const Datatype* known = find_datatype(datatype);
  return known != nullptr &&
         (!known->minimum.empty() || !known->maximum.empty() || known->name == "dateTimeStamp");
}

std::string_view datatype_of_shape(Family shape) {
  if (shape == Family::kInteger) return RQLSTORE_XSD "integer";
  return shape == Family::kDecimal ? RQLSTORE_XSD "decimal" : RQLSTORE_XSD "double";
}

bool is_well_typed(const TermView& literal) {
  if (!literal.datatype.starts_with(vocabulary::kXsd)) return literal.datatype != vocabulary::kLangString;
  const std::string_view text = trim(literal.text);
  const Datatype* datatype = find_datatype(literal.datatype);
  switch (datatype == nullptr ? Family::kOther : datatype->family) {
    case Family::kInteger:
      return fits_integer(text, *datatype);
    case Family::kDecimal:
      return number_shape(text).value_or(Family::kDouble) != Family::kDouble;
    case Family::kDouble:
      return number_shape(text).has_value();
    case Family::kBoolean:
      return parse_boolean(text).has_value();
    case Family::kDate:
      return parse_date(text).has_value();
    case Family::kDateTime: {
      const auto instant = parse_date_time(text);
      return instant && (instant->zone_minutes || datatype->name != "dateTimeStamp");
    }
    case Family::kTime:
      return parse_time(text).has_value();
    default:
      return fits_other(literal.datatype.substr(vocabulary::kXsd.size()), text);
  }
}

std::string_view trim(std::string_view text) {
  const auto is_space = [](char c) { return c == ' ' || c == '\t' || c == '\n' || c == '\r'; };
  while (!text.empty() && is_space(text.front())) text.remove_prefix(1);
  while (!text.empty() && is_space(text.back())) text.remove_suffix(1);
  return text;
}

std::optional<Family> number_shape(std::string_view text) {
  text = trim(text);
  if (text == "NaN") return Family::kDouble;
  skip_sign(text);
  if (text == "INF") return Family::kDouble;
  Family shape = Family::kInteger;
  size_t digits = skip_digits(text);
  if (text.starts_with('.')) {
    text.remove_prefix(1);
    digits += skip_digits(text);
    shape = Family::kDecimal;
  }
  if (digits == 0) return std::nullopt;
  if (text.starts_with('e') || text.starts_with('E')) {
    text.remove_prefix(1);
    skip_sign(text);
    if (skip_digits(text) == 0) return std::nullopt;
    shape = Family::kDouble;
  }
  return text.empty() ? std::optional(shape) : std::nullopt;
}

std::optional<double> parse_double(std::string_view text) {
  if (!number_shape(text)) return std::nullopt;
  text = trim(text);
  const bool negative = skip_sign(text);
  double value = 0;
  if (std::from_chars(text.begin(), text.end(), value).ec == std::errc::result_out_of_range) {
    value = is_too_large(text) ? std::numeric_limits<double>::infinity() : 0;
  }
  return negative ? -value : value;
}

std::optional<bool> parse_boolean(std::string_view text) {
  text = trim(text);
  if (text == "true" || text == "1") return true;
  if (text == "false" || text == "0") return false;
  return std::nullopt;
}

std::optional<double> number_key(const TermView& literal) {
  const Family family = family_of(literal.datatype);

  if (!literal.is_literal() ||
      (family != Family::kUntyped && !(is_number(family) && is_well_typed(literal)))) {
    return std::nullopt;
  }
  return parse_double(literal.text);
}

std::optional<int64_t> time_key(const TermView& literal) {
  if (!literal.is_literal()) return std::nullopt;
  const Family family = family_of(literal.datatype);
  std::optional<Instant> instant;
  if (family == Family::kUntyped || family == Family::kDate) instant = parse_date(literal.text);
  if (!instant && (family == Family::kUntyped || family == Family::kDateTime)) {
    instant = parse_date_time(literal.text);
  }
  if (!instant) return std::nullopt;
  if (is_in_range(instant)) return instant->microseconds;
  return instant->microseconds < 0 ? std::numeric_limits<int64_t>::min()
                                   : std::numeric_limits<int64_t>::max();
}

ValueKind kind_of(const TermView& term) {
  if (!term.is_literal()) return kResource;
  const Family family = family_of(term.datatype);
  if (family == Family::kUntyped) return kind_of_untyped(trim(term.text));
  if (family == Family::kString) return kTypedString;
  const bool fits_sql = term.text.size() <= kLongestNumber && is_well_typed(term) &&
                        (family != Family::kDate || is_in_range(parse_date(term.text))) &&
                        (family != Family::kDateTime || is_in_range(parse_date_time(term.text)));
  return fits_sql ? static_cast<ValueKind>(kinds_of(family)) : kTypedOther;
}

uint32_t kinds_of(Family family) {
  // In the order of Family.
  constexpr std::array<uint32_t, 10> kKinds = {kUntypedKinds, kTypedString,  kTypedInteger, kTypedDecimal,
                                               kTypedDouble,  kTypedBoolean, kTypedDate,    kTypedDateTime,
                                               kTypedTime,    kTypedOther};
  return kKinds.at(static_cast<size_t>(family));
}

}  // namespace rqlstore::xsd
