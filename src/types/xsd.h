#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

#include "types/term.h"

// The values of literals.
namespace rqlstore::xsd {

// Datatypes whose values compare with each other. kInteger and kDecimal are exact, kDouble includes
// xsd:float.
enum class Family : uint8_t {
  kUntyped,
  kString,
  kInteger,
  kDecimal,
  kDouble,
  kBoolean,
  kDate,
  kDateTime,
  kTime,
  kOther
};

Family family_of(std::string_view datatype);
// Whether the datatype refuses some numbers or instants of its family, as xsd:byte does.
bool narrows_family(std::string_view datatype);
inline bool is_number(Family family) { return family >= Family::kInteger && family <= Family::kDouble; }
// Takes what number_shape() gives.
std::string_view datatype_of_shape(Family shape);

// False if the datatype is one of XSD's that we check, and the lexical form is not in it.
bool is_well_typed(const TermView& literal);

struct Instant {
  // Microseconds from 2000-01-01T00:00:00Z, as in PostgreSQL, or from midnight UTC for a time of day.
  // Saturates at the limits of int64_t. A value with no zone is taken as UTC.
  int64_t microseconds = 0;
  std::optional<int> zone_minutes;
};

// Readers of lexical forms. They ignore white space around the value, as XSD does.
std::string_view trim(std::string_view text);
std::optional<Family> number_shape(std::string_view text);  // the narrowest of integer, decimal and double
std::optional<double> parse_double(std::string_view text);
std::optional<bool> parse_boolean(std::string_view text);
std::optional<Instant> parse_date(std::string_view text);
std::optional<Instant> parse_date_time(std::string_view text);
std::optional<Instant> parse_time(std::string_view text);

// The keys of the value indexes, and so part of the storage format. They keep order but may merge
// neighbours. A literal has one if it has a datatype of that sort, or no datatype and reads as one.
inline constexpr size_t kTextKeyBytes = 128;
std::optional<double> number_key(const TermView& literal);
std::optional<int64_t> time_key(const TermView& literal);  // dates and dateTimes

// What sorts of object a property has: the bits of _properties.kinds.
enum ValueKind : uint32_t {
  kResource = 1U << 0,
  kTypedString = 1U << 1,
  kTypedInteger = 1U << 2,
  kTypedDecimal = 1U << 3,
  kTypedDouble = 1U << 4,
  kTypedBoolean = 1U << 5,
  kTypedDate = 1U << 6,
  kTypedDateTime = 1U << 7,
  kTypedTime = 1U << 8,
  kTypedOther = 1U << 9,  // also what is ill-typed, or out of range for the SQL type
  // No datatype, with or without a language, by what the text reads as.
  kUntypedZeroOrOne = 1U << 10,
  kUntypedInteger = 1U << 11,
  kUntypedDecimal = 1U << 12,
  kUntypedDouble = 1U << 13,
  kUntypedBoolean = 1U << 14,
  kUntypedDate = 1U << 15,
  kUntypedDateTime = 1U << 16,
  kUntypedTime = 1U << 17,
  kUntypedText = 1U << 18,
};
inline constexpr uint32_t kTypedMoment = kTypedDate | kTypedDateTime | kTypedTime;
inline constexpr uint32_t kAnyKind = (kUntypedText << 1) - 1;
inline constexpr uint32_t kUntypedKinds = kAnyKind & ~(kUntypedZeroOrOne - 1);

ValueKind kind_of(const TermView& term);
// Those that a well-typed literal of the family can have.
uint32_t kinds_of(Family family);

}  // namespace rqlstore::xsd
