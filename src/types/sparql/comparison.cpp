// Equality, order and truth.
#include <cmath>
#include <limits>

#include "types/ascii.h"
#include "types/sparql/duration.h"
#include "types/sparql/library.h"
#include "types/sparql/number.h"
#include "types/sparql/order.h"
#include "types/value.h"

namespace rqlstore::sparql {
namespace {

using xsd::Family;
using Order = std::optional<std::partial_ordering>;

constexpr int64_t kWidestZone = int64_t{14} * 3600 * 1000000;

// The sets of values that have nothing in common.
enum class Space : uint8_t {
  kResource,
  kString,
  kTagged,
  kNumber,
  kBoolean,
  kDate,
  kDateTime,
  kTime,
  kDuration,
  kUnknown
};

Space space_of(const TermView& term) {
  if (!term.is_literal()) return Space::kResource;
  if (is_string(term)) return term.language.empty() ? Space::kString : Space::kTagged;
  if (!xsd::is_well_typed(term)) return Space::kUnknown;
  switch (xsd::family_of(term.datatype)) {
    case Family::kInteger:
    case Family::kDecimal:
    case Family::kDouble:
      return Space::kNumber;
    case Family::kString:
      return Space::kString;
    case Family::kBoolean:
      return Space::kBoolean;
    case Family::kDate:
      return Space::kDate;
    case Family::kDateTime:
      return Space::kDateTime;
    case Family::kTime:
      return Space::kTime;
    default:
      return Duration::of(term) ? Space::kDuration : Space::kUnknown;
  }
}

// The digits of the seconds that an Instant has no room for.
std::string_view beyond_microseconds(std::string_view text) {
  const size_t point = text.find('.');
  if (point == std::string_view::npos) return {};
  std::string_view digits = text.substr(point + 1);
  digits = digits.substr(0, digits.find_first_not_of("0123456789"));
  digits = digits.substr(0, digits.find_last_not_of('0') + 1);
  return digits.substr(std::min<size_t>(digits.size(), 6));
}

bool is_close_call(const xsd::Instant& a, const xsd::Instant& b) {
  return a.zone_minutes.has_value() != b.zone_minutes.has_value() &&
         std::fabs(static_cast<double>(a.microseconds) - static_cast<double>(b.microseconds)) <= kWidestZone;
}

// SHACL follows XSD for dates with times too.
Truth are_unordered_times(const Call& call) {
  if (xsd::kind_of(call[0]) != xsd::kTypedDateTime || xsd::kind_of(call[1]) != xsd::kTypedDateTime)
    return false;
  const auto a = xsd::parse_date_time(call[0].text);
  const auto b = xsd::parse_date_time(call[1].text);
  return a && b && is_close_call(*a, *b);
}

// A time with no zone is in UTC, XPath's implicit zone here. Dates follow XSD, which leaves close calls open.
Order compare_instants(Space space, const TermView& left, const TermView& right) {
  const auto parse = space == Space::kDate   ? xsd::parse_date
                     : space == Space::kTime ? xsd::parse_time
                                             : xsd::parse_date_time;
  const auto a = parse(left.text);
  const auto b = parse(right.text);
  if (!a || !b) return std::nullopt;
  if (space == Space::kDate && is_close_call(*a, *b)) return std::nullopt;
  if (a->microseconds != b->microseconds) return a->microseconds <=> b->microseconds;
  return beyond_microseconds(left.text) <=> beyond_microseconds(right.text);
}

Order compare_within(Space space, const TermView& left, const TermView& right) {
  switch (space) {
    case Space::kNumber: {
      const auto a = Number::of(left);
      const auto b = Number::of(right);
      return a && b ? a->compare(*b) : Order();
    }
    case Space::kDuration: {
      const auto a = Duration::of(left);
      const auto b = Duration::of(right);
      const std::partial_ordering order = a && b ? a->compare(*b) : std::partial_ordering::unordered;
      return order == std::partial_ordering::unordered ? Order() : order;
    }
    case Space::kTagged:
      return ascii::lower(left.language) == ascii::lower(right.language) ? left.text <=> right.text : Order();
    case Space::kString:
      return left.text <=> right.text;
    case Space::kBoolean:
      return xsd::parse_boolean(left.text) <=> xsd::parse_boolean(right.text);
    case Space::kResource:
    case Space::kUnknown:
      return std::nullopt;
    default:
      return compare_instants(space, left, right);
  }
}

// The commonest comparisons, without the checks that others need.
Order quick_order(const Call& call) {
  if (is_simple(call[0]) && is_simple(call[1])) return call[0].text <=> call[1].text;
  if (call[0].datatype == call[1].datatype) {
    if (call[0].datatype == RQLSTORE_XSD "date") return compare_instants(Space::kDate, call[0], call[1]);
    if (call[0].datatype == RQLSTORE_XSD "dateTime")
      return compare_instants(Space::kDateTime, call[0], call[1]);
  }
  const auto left = Number::small_integer(call[0]);
  const auto right = left ? Number::small_integer(call[1]) : std::nullopt;
  return left && right ? Order(*left <=> *right) : std::nullopt;
}

Truth same_term(const Call& call) { return compare_terms(call[0], call[1]) == 0; }

Truth equals(const Call& call) {
  if (const Order order = quick_order(call)) return std::is_eq(*order);
  const Space left = space_of(call[0]);
  const Space right = space_of(call[1]);
  const auto either_is = [&](Space space) { return left == space || right == space; };
  if (either_is(Space::kResource) || either_is(Space::kTagged)) return same_term(call);
  // A literal that we cannot read may yet have the other's value.
  if (either_is(Space::kUnknown)) return compare_terms(call[0], call[1]) == 0 ? Truth(true) : std::nullopt;
  if (left != right) return false;
  const Order order = compare_within(left, call[0], call[1]);
  return order ? Truth(std::is_eq(*order)) : left == Space::kDuration ? Truth(false) : std::nullopt;
}

// As "=", but never an error.
Truth same_value(const Call& call) { return equals(call).value_or(false); }

// The same for all terms that "=" can find equal, and seldom for others.
Result equality_key(const Call& call) {
  const Space space = space_of(call[0]);
  std::string key(call[0].text);
  if (space == Space::kNumber) {
    // Promotion to xsd:float can make two numbers equal that differ as doubles.
    const auto number = Number::of(call[0]);
    const auto rounded = number ? number->as(Number::Type::kFloat) : std::nullopt;
    key = rounded && rounded->is_true() ? rounded->to_string() : "0";
  } else if (space == Space::kBoolean) {
    key = xsd::parse_boolean(key) == true ? "1" : "0";
  } else if (space == Space::kDate || space == Space::kDateTime) {
    key = std::to_string(xsd::time_key(call[0]).value_or(0));
  } else if (const auto duration = Duration::of(call[0])) {
    key = Duration{Duration::Type::kAny, duration->months, duration->ticks}.text();
  } else if (space == Space::kTime) {
    key = std::to_string(xsd::parse_time(key).value_or(xsd::Instant()).microseconds);
  }
  return simple_literal(key);
}

Truth differs(const Call& call) {
  const Truth equal = equals(call);
  return equal ? Truth(!*equal) : std::nullopt;
}

template <bool (*kHolds)(std::partial_ordering)>
Truth ordered(const Call& call) {
  if (const Order order = quick_order(call)) return kHolds(*order);
  const Space space = space_of(call[0]);
  const Order order = space == space_of(call[1]) ? compare_within(space, call[0], call[1]) : std::nullopt;
  return order ? Truth(kHolds(*order)) : std::nullopt;
}

Truth effective_boolean(const Call& call) {
  if (is_string(call[0])) return !call[0].text.empty();
  const Family family = xsd::family_of(call[0].datatype);
  if (family == Family::kBoolean) return xsd::parse_boolean(call[0].text).value_or(false);
  if (!xsd::is_number(family)) return std::nullopt;
  const auto number = Number::of(call[0]);
  return number && number->is_true();
}

std::optional<double> next_float(const TermView& number, float toward) {
  const auto key = xsd::number_key(number);
  return key ? std::optional<double>(std::nextafter(static_cast<float>(*key), toward)) : std::nullopt;
}

constexpr Function kComparisons[] = {
    {"are-unordered-times", 2, 2, xsd::kTypedBoolean, nullptr, are_unordered_times},
    {"sameterm", 2, 2, xsd::kTypedBoolean, nullptr, same_term},
    {"=", 2, 2, xsd::kTypedBoolean, nullptr, equals},
    {"same-value", 2, 2, xsd::kTypedBoolean, nullptr, same_value},
    {"equality-key", 1, 1, kAnyString, equality_key},
    {"!=", 2, 2, xsd::kTypedBoolean, nullptr, differs},
    {"<", 2, 2, xsd::kTypedBoolean, nullptr, ordered<std::is_lt>},
    {"<=", 2, 2, xsd::kTypedBoolean, nullptr, ordered<std::is_lteq>},
    {">", 2, 2, xsd::kTypedBoolean, nullptr, ordered<std::is_gt>},
    {">=", 2, 2, xsd::kTypedBoolean, nullptr, ordered<std::is_gteq>},
    {"effective-boolean", 1, 1, xsd::kTypedBoolean, nullptr, effective_boolean},
};

}  // namespace

Library comparisons() { return kComparisons; }

std::string order_key(const TermView& term) {
  if (term.kind == TermKind::kBlank) return '\0' + std::string(term.text);
  std::string key = value::sort_key(term);
  if (const auto duration = Duration::of(term)) {
    // By their lengths with an average month, and after the other literals of their sort, none of which has
    // this byte.
    constexpr int kSecondsPerMonth = 2629746;
    const mpz_class ticks = duration->months * kSecondsPerMonth * Duration::second() + duration->ticks;
    std::string digits =
        fmt::format("{:04}{}", mpz_class(abs(ticks)).get_str().size(), mpz_class(abs(ticks)).get_str());
    for (char& digit : digits) digit = static_cast<char>(ticks < 0 ? '0' + '9' - digit : digit);
    return key.substr(0, 1) + (ticks < 0 ? "\xFF-" : "\xFF=") + digits;
  }
  if (term.datatype.ends_with("ime") && space_of(term) != Space::kUnknown)
    key += beyond_microseconds(term.text);
  return key;
}

std::optional<double> lowest_number_key(const TermView& number) {
  return next_float(number, -std::numeric_limits<float>::infinity());
}

std::optional<double> highest_number_key(const TermView& number) {
  return next_float(number, std::numeric_limits<float>::infinity());
}

}  // namespace rqlstore::sparql
