#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "planner/translate.h"
#include "types/xsd.h"

namespace rqlstore::planner {

// Sets of xsd::ValueKind.
namespace kinds {
inline constexpr uint32_t kAny = xsd::kAnyKind;
inline constexpr uint32_t kLiteral = kAny & ~xsd::kResource;
inline constexpr uint32_t kUntyped = xsd::kUntypedKinds;
inline constexpr uint32_t kString = kUntyped | xsd::kTypedString;
inline constexpr uint32_t kTypedNumber = xsd::kTypedInteger | xsd::kTypedDecimal | xsd::kTypedDouble;
inline constexpr uint32_t kUntypedNumber =
    xsd::kUntypedZeroOrOne | xsd::kUntypedInteger | xsd::kUntypedDecimal | xsd::kUntypedDouble;

inline bool within(uint32_t kinds, uint32_t allowed) { return (kinds & ~allowed) == 0; }
inline uint32_t of_datatype(std::string_view datatype) { return xsd::kinds_of(xsd::family_of(datatype)); }
// The untyped literals that are valid as a typed kind.
uint32_t valid_as(uint32_t typed);
// What strings of these kinds can become when they are given a datatype.
uint32_t with_datatype(uint32_t texts, std::string_view datatype);
// What arithmetic can give: a double makes the result one.
inline uint32_t promoted(uint32_t left, uint32_t right) {
  const bool is_double =
      (left & kTypedNumber) == xsd::kTypedDouble || (right & kTypedNumber) == xsd::kTypedDouble;
  return is_double ? uint32_t{xsd::kTypedDouble} : (left | right) & kTypedNumber;
}
inline uint32_t of_parameter(const ParameterType& given) {
  if (given.is_list()) return given.member_kinds;
  if (given.is_resource) return xsd::kResource;
  return given.typed_kind != 0 ? given.typed_kind : of_datatype(given.datatype);
}
}  // namespace kinds

// Whether a resource may be an RDF container or list.
enum class Container : uint8_t { kNo, kUnlikely, kUndeclared, kLikely };

// What is known of a value before the query runs.
struct Type {
  uint32_t kinds = kinds::kAny;
  // Set for a class or a property.
  std::optional<Hierarchy> role = {};
  // The datatype under which literals without one are read. Empty if there is none.
  std::string range = {};
  // The query itself fixes the sort of value, not the data, so a misuse is an error.
  bool is_certain = false;
  // A nested collection or tuple.
  bool is_json = false;
  Container container = Container::kNo;
  // It comes of a property that has no triples, so it says nothing of a value that may be another one.
  bool is_of_nothing = false;
  // An array of terms, which can only be shown.
  bool is_list = false;

  static Type certain(uint32_t kinds) { return {.kinds = kinds, .is_certain = true}; }
  static Type resource() { return certain(xsd::kResource); }
  static Type boolean() { return certain(xsd::kTypedBoolean); }
  static Type integer() { return certain(xsd::kTypedInteger); }
  static Type text() { return certain(kinds::kUntyped); }
  static Type json() { return {.kinds = 0, .is_certain = true, .is_json = true}; }
  static Type member_of(Hierarchy role) {
    return {.kinds = xsd::kResource, .role = role, .is_certain = true};
  }

  bool is_resource() const { return kinds == xsd::kResource; }
  bool is_literal() const { return kinds != 0 && (kinds & xsd::kResource) == 0; }

  // The kinds once `range` is applied.
  uint32_t kinds_as_read() const;
  ColumnType column_type() const;
  // For messages: "a class", "a number".
  std::string describe() const;
};

// The type of a value that has one type or the other, and of one that has both.
Type either(const Type& left, const Type& right);
Type both(const Type& left, const Type& right);

// The sorts of value that a comparison may come down to, as bits.
enum Domain : uint32_t {
  kResources = 1U << 0,
  kTexts = 1U << 1,
  kNumbers = 1U << 2,
  kInstants = 1U << 3,
  kTimes = 1U << 4,
  kBooleans = 1U << 5,
  kOtherDatatypes = 1U << 6,
};
uint32_t common_domains(uint32_t left_kinds, uint32_t right_kinds);

}  // namespace rqlstore::planner
