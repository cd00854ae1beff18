#include "planner/type.h"

#include <algorithm>

#include "types/vocabulary.h"

namespace rqlstore::planner {
namespace {

using namespace xsd;

struct DomainKinds {
  Domain domain;
  uint32_t typed;
  uint32_t untyped;  // those that can be read so
};

// kTypedOther includes numbers and dates that are too large for SQL's types.
constexpr DomainKinds kDomains[] = {
    {kResources, kResource, 0},
    {kTexts, kTypedString, kinds::kUntyped},
    {kNumbers, kinds::kTypedNumber | kTypedOther, kinds::kUntypedNumber},
    {kInstants, kTypedDate | kTypedDateTime | kTypedOther, kUntypedDate | kUntypedDateTime},
    {kTimes, kTypedTime, kUntypedTime},
    {kBooleans, kTypedBoolean, kUntypedBoolean | kUntypedZeroOrOne},
    {kOtherDatatypes, kTypedOther, kinds::kUntyped},
};

Type uncertain(Type type) {
  type.is_certain = false;
  return type;
}

}  // namespace

uint32_t kinds::valid_as(uint32_t typed) {
  switch (typed) {
    case kTypedString:
      return kUntyped;
    case kTypedInteger:
      return kUntypedZeroOrOne | kUntypedInteger;
    case kTypedDecimal:
      return kUntypedNumber & ~kUntypedDouble;
    case kTypedDouble:
      return kUntypedNumber;
    case kTypedBoolean:
      return kUntypedZeroOrOne | kUntypedBoolean;
    case kTypedDate:
      return kUntypedDate;
    case kTypedDateTime:
      return kUntypedDateTime;
    default:
      return kUntypedTime;
  }
}

uint32_t kinds::with_datatype(uint32_t texts, std::string_view datatype) {
  const uint32_t declared = of_datatype(datatype);
  const bool surely_fits =
      declared == kTypedString || (within(texts, valid_as(declared)) && !narrows_family(datatype));
  return surely_fits ? declared : declared | kTypedOther;
}

uint32_t Type::kinds_as_read() const {
  const uint32_t untyped = kinds & kinds::kUntyped;
  if (range.empty() || untyped == 0) return kinds;
  const uint32_t declared = kinds::of_datatype(range);
  return (kinds & ~untyped) | declared |
         (kinds::within(untyped, kinds::valid_as(declared)) ? 0U : kTypedOther);
}

ColumnType Type::column_type() const {
  if (is_json || is_list) return is_json ? ColumnType::kJson : ColumnType::kTerms;
  const uint32_t read = kinds_as_read();
  if (read == kResource) return ColumnType::kUri;
  if (read == 0) return ColumnType::kText;
  if (read == kTypedDouble) return ColumnType::kDouble;
  if (kinds::within(read, kinds::kTypedNumber)) return ColumnType::kNumeric;
  if (read == kTypedBoolean) return ColumnType::kBoolean;
  if (read == kTypedDate) return ColumnType::kDate;
  return kinds::within(read, kTypedDate | kTypedDateTime) ? ColumnType::kTimestamp : ColumnType::kText;
}

std::string Type::describe() const {
  if (role) return role == Hierarchy::kClass ? "a class" : "a property";
  switch (column_type()) {
    case ColumnType::kJson:
      return "a nested collection";
    case ColumnType::kUri:
      return "a resource";
    case ColumnType::kNumeric:
    case ColumnType::kDouble:
      return "a number";
    case ColumnType::kBoolean:
      return "a boolean";
    case ColumnType::kDate:
    case ColumnType::kTimestamp:
      return "a date";
    default:
      if (kinds::within(kinds, kinds::kString)) return "a string";
      return is_literal() ? "a literal" : "a value";
  }
}

Type either(const Type& left, const Type& right) {
  if (left.is_of_nothing && left.kinds == kinds::kAny) return uncertain(right);
  if (right.is_of_nothing && right.kinds == kinds::kAny) return uncertain(left);
  Type type = (left.kinds & kinds::kUntyped) != 0 ? left : right;
  if ((right.kinds & kinds::kUntyped) != 0 && type.range != right.range) type.range.clear();
  type.kinds = left.kinds | right.kinds;
  type.role = left.role == right.role ? left.role : std::nullopt;
  type.is_certain = left.is_certain && right.is_certain;
  type.is_json = left.is_json || right.is_json;
  type.container = std::max(left.container, right.container);
  return type;
}

Type both(const Type& left, const Type& right) {
  if (left.is_json) return left;
  Type type = left;
  if (right.is_resource() && (left.kinds & kResource) != 0) {
    type.kinds = kResource;
    type.is_certain = left.is_certain || right.is_certain;
  } else if (right.is_literal() && (left.kinds & kinds::kLiteral) != 0) {
    type.kinds &= kinds::kLiteral;
  }
  if (!type.role && type.is_resource()) type.role = right.role;
  if (type.range.empty()) type.range = right.range;
  type.container = std::min(left.container, right.container);
  return type;
}

uint32_t common_domains(uint32_t left, uint32_t right) {
  uint32_t domains = (left & kinds::kUntyped) != 0 && (right & kinds::kUntyped) != 0 ? kTexts : 0U;
  for (const auto& [domain, typed, untyped] : kDomains) {
    const bool both_read = (left & (typed | untyped)) != 0 && (right & (typed | untyped)) != 0;
    if (both_read && ((left | right) & typed) != 0) domains |= domain;
  }
  return domains;
}

}  // namespace rqlstore::planner
