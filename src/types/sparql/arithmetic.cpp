// Operators and functions on numbers.
#include <charconv>

#include "types/sparql/library.h"
#include "types/sparql/number.h"

namespace rqlstore::sparql {
namespace {

Result literal_of(const std::optional<Number>& number) {
  return number ? typed_literal(number->canonical(), Number::datatype_of(number->type())) : Result();
}

std::optional<int64_t> small_result(const Call& call) {
  const auto left = call.size() == 2 ? Number::small_integer(call[0]) : std::nullopt;
  const auto right = left ? Number::small_integer(call[1]) : std::nullopt;
  if (!left || !right) return std::nullopt;
  if (call.name == "+") return *left + *right;
  if (call.name == "-") return *left - *right;
  int64_t product = 0;
  return call.name == "*" && !__builtin_mul_overflow(*left, *right, &product) ? std::optional(product)
                                                                              : std::nullopt;
}

Result arithmetic(const Call& call) {
  if (const auto small = small_result(call)) return integer_literal(*small);
  const auto left = Number::of(call[0]);
  if (!left) return std::nullopt;
  if (call.size() == 1) return literal_of(call.name == "-" ? left->negated() : *left);
  const auto right = Number::of(call[1]);
  return right ? literal_of(left->apply(call.name[0], *right)) : std::nullopt;
}

Result absolute(const Call& call) {
  const auto number = Number::of(call[0]);
  return literal_of(number && number->is_negative() ? number->negated() : number);
}

template <Number::Rounding kRounding>
Result round(const Call& call) {
  const auto number = Number::of(call[0]);
  if (!number) return std::nullopt;
  const Number whole = number->rounded(kRounding);
  return whole.type() == Number::Type::kDecimal ? typed_literal(whole.to_string(), RQLSTORE_XSD "decimal")
                                                : literal_of(whole);
}

Truth is_numeric(const Call& call) {
  return !call[0].datatype.empty() && xsd::number_key(call[0]).has_value();
}

// A literal without a datatype that reads as a number becomes one, and any other term stays as it is.
Result as_number(const Call& call) {
  const auto shape =
      call[0].is_literal() && call[0].datatype.empty() ? xsd::number_shape(call[0].text) : std::nullopt;
  if (!shape) return encode(call[0]);
  return typed_literal(call[0].text, xsd::datatype_of_shape(*shape));
}

std::optional<int64_t> bits_of(const TermView& term) {
  const auto number = Number::of(term);
  if (!number || number->type() != Number::Type::kInteger) return std::nullopt;
  const std::string digits = number->to_string();
  int64_t bits = 0;
  if (std::from_chars(digits.data(), digits.data() + digits.size(), bits).ec != std::errc())
    return std::nullopt;
  return bits;
}

// RDQL has these from Java, on integers of 64 bits.
Result bitwise(const Call& call) {
  const auto left = bits_of(call[0]);
  const auto right = bits_of(call.arguments.back());
  if (!left || !right) return std::nullopt;
  if (call.name == "~") return integer_literal(~*left);
  if (call.name == "&") return integer_literal(*left & *right);
  if (call.name == "|") return integer_literal(*left | *right);
  if (call.name == "^") return integer_literal(*left ^ *right);
  const int64_t places = *right & 63;
  if (call.name == ">>") return integer_literal(*left >> places);
  const auto bits = static_cast<uint64_t>(*left);
  return integer_literal(static_cast<int64_t>(call.name == "<<" ? bits << places : bits >> places));
}

constexpr Function kNumericFunctions[] = {
    {"+", 1, 2, 0, arithmetic},
    {"-", 1, 2, 0, arithmetic},
    {"*", 2, 2, 0, arithmetic},
    {"/", 2, 2, 0, arithmetic},
    {"%", 2, 2, 0, arithmetic},
    {"abs", 1, 1, 0, absolute},
    {"floor", 1, 1, 0, round<Number::Rounding::kDown>},
    {"ceil", 1, 1, 0, round<Number::Rounding::kUp>},
    {"round", 1, 1, 0, round<Number::Rounding::kNearest>},
    {"isnumeric", 1, 1, xsd::kTypedBoolean, nullptr, is_numeric},
    {"as-number", 1, 1, xsd::kAnyKind, as_number},
    {"~", 1, 1, xsd::kTypedInteger, bitwise},
    {"&", 2, 2, xsd::kTypedInteger, bitwise},
    {"|", 2, 2, xsd::kTypedInteger, bitwise},
    {"^", 2, 2, xsd::kTypedInteger, bitwise},
    {"<<", 2, 2, xsd::kTypedInteger, bitwise},
    {">>", 2, 2, xsd::kTypedInteger, bitwise},
    {">>>", 2, 2, xsd::kTypedInteger, bitwise},
};

}  // namespace

Library numeric_functions() { return kNumericFunctions; }

}  // namespace rqlstore::sparql
