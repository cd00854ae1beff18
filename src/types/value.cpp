#include "types/value.h"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <cmath>

#include "types/error.h"
#include "types/utf8.h"
#include "types/vocabulary.h"
#include "types/xsd.h"

namespace rqlstore::value {
namespace {

using xsd::Family;

// In the order in which they sort.
enum class Sort : char { kResource = 1, kNumber, kInstant, kTimeOfDay, kBoolean, kString, kOther };

// numeric holds 16,383 digits after the point.
constexpr size_t kLongestDecimal = 16000;

Sort sort_of(const TermView& term) {
  if (!term.is_literal()) return Sort::kResource;
  switch (xsd::family_of(term.datatype)) {
    case Family::kInteger:
    case Family::kDecimal:
    case Family::kDouble:
      return Sort::kNumber;
    case Family::kDate:
    case Family::kDateTime:
      return Sort::kInstant;
    case Family::kTime:
      return Sort::kTimeOfDay;
    case Family::kBoolean:
      return Sort::kBoolean;
    case Family::kOther:
      return Sort::kOther;
    default:
      return Sort::kString;
  }
}

// The lexical form of an exact number, or the shortest that gives the same double.
std::optional<std::string> number_text(const TermView& term) {
  const std::optional<double> nearest = xsd::number_key(term);
  if (!nearest || std::isnan(*nearest)) return std::nullopt;
  if (xsd::family_of(term.datatype) == Family::kDouble || xsd::number_shape(term.text) == Family::kDouble) {
    return fmt::format("{}", *nearest);
  }
  return std::string(xsd::trim(term.text));
}

std::string integer_key(int64_t number) {
  const uint64_t biased = static_cast<uint64_t>(number) ^ (uint64_t{1} << 63);
  std::string key;
  for (int shift = 56; shift >= 0; shift -= 8) key += static_cast<char>(biased >> shift);
  return key;
}

// The sign, the position of the point, and the significant digits.
std::string decimal_key(std::string_view number) {
  const bool negative = number.starts_with('-');
  if (negative || number.starts_with('+')) number.remove_prefix(1);
  if (number == "inf") return negative ? "0" : "4";
  int64_t exponent = 0;
  if (const size_t mark = number.find('e'); mark != std::string_view::npos) {
    exponent = std::stoll(std::string(number.substr(mark + 1)));
    number = number.substr(0, mark);
  }
  exponent += static_cast<int64_t>(std::min(number.find('.'), number.size()));
  std::string digits(number);
  std::erase(digits, '.');
  const size_t first = digits.find_first_not_of('0');
  if (first == std::string::npos) return "2";
  std::string magnitude = integer_key(exponent - static_cast<int64_t>(first)) +
                          digits.substr(first, digits.find_last_not_of('0') + 1 - first) + '\0';
  if (!negative) return "3" + magnitude;
  for (char& byte : magnitude) byte = static_cast<char>(~byte);
  return "1" + magnitude;
}

std::optional<xsd::Instant> instant_of(const TermView& term, Sort sort) {
  if (!xsd::is_well_typed(term)) return std::nullopt;
  if (sort == Sort::kTimeOfDay) return xsd::parse_time(term.text);
  const auto date = xsd::parse_date(term.text);
  return date ? date : xsd::parse_date_time(term.text);
}

// For the sorts that do not go by their text.
std::optional<std::string> key_as(Sort sort, const TermView& term) {
  if (sort == Sort::kNumber) {
    const auto text = number_text(term);
    return text ? std::optional(decimal_key(*text)) : std::nullopt;
  }
  if (sort == Sort::kBoolean) {
    const auto value = xsd::parse_boolean(term.text);
    return value ? std::optional(integer_key(*value)) : std::nullopt;
  }
  const auto instant = instant_of(term, sort);
  return instant ? std::optional(integer_key(instant->microseconds)) : std::nullopt;
}

bool goes_by_text(Sort sort) { return sort == Sort::kResource || sort >= Sort::kString; }

}  // namespace

TermView assume_datatype(const TermView& term, std::string_view datatype) {
  if (!term.is_literal() || !term.datatype.empty() || xsd::family_of(datatype) == Family::kOther) return term;
  return datatype.empty() ? term : TermView::literal(term.text, datatype);
}

std::optional<std::string> decimal_text(const TermView& term) {
  return term.text.size() > kLongestDecimal ? std::nullopt : number_text(term);
}

std::optional<int> compare(const TermView& left, const TermView& right) {
  if (left.is_literal() != right.is_literal()) return std::nullopt;
  const Sort sort = sort_of(left.datatype.empty() ? right : left);
  if (!left.datatype.empty() && !right.datatype.empty()) {
    if (sort != sort_of(right) || (sort == Sort::kOther && left.datatype != right.datatype))
      return std::nullopt;
  }
  if (goes_by_text(sort)) return left.text.compare(right.text);
  const auto left_key = key_as(sort, left);
  const auto right_key = key_as(sort, right);
  if (!left_key || !right_key) return std::nullopt;
  return left_key->compare(*right_key);
}

bool compares(const TermView& left, std::string_view symbol, const TermView& right) {
  const std::optional<int> order = compare(left, right);
  if (symbol == "=") return order == 0;
  if (symbol == "!=") return order && *order != 0;
  if (symbol == "<") return order && *order < 0;
  if (symbol == "<=") return order && *order <= 0;
  if (symbol == ">") return order && *order > 0;
  if (symbol == ">=") return order && *order >= 0;
  throw Error(sqlstate::kInvalidParameterValue,
              fmt::format("unknown comparison \"{}\"", utf8::excerpt(symbol)));
}

std::string sort_key(const TermView& term) {
  const Sort sort = sort_of(term);
  if (goes_by_text(sort)) return static_cast<char>(sort) + std::string(term.text);
  if (const auto key = key_as(sort, term)) return static_cast<char>(sort) + *key;
  return static_cast<char>(Sort::kOther) + std::string(term.text);
}

std::optional<int64_t> member_number(std::string_view property) {
  constexpr std::string_view kPrefix = RQLSTORE_RDF "_";
  if (!property.starts_with(kPrefix)) return std::nullopt;
  property.remove_prefix(kPrefix.size());
  int64_t number = 0;
  const auto [end, error] = std::from_chars(property.begin(), property.end(), number);
  if (error != std::errc() || end != property.end() || number < 1 || property[0] == '0') return std::nullopt;
  return number;
}

}  // namespace rqlstore::value
