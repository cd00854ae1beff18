#pragma once

#include <gmpxx.h>

#include <compare>
#include <cstdint>
#include <optional>
#include <string>

#include "types/term.h"

namespace rqlstore::sparql {

// The value of a numeric literal, with XPath's arithmetic. Absent results are errors.
class Number {
 public:
  // In the order of promotion.
  enum class Type : uint8_t { kInteger, kDecimal, kFloat, kDouble };
  enum class Rounding : uint8_t { kDown, kUp, kNearest };

  // Absent unless the term is a well-typed number of at most a few thousand digits.
  static std::optional<Number> of(const TermView& term);
  // A short way for the commonest case: absent unless the term is an xsd:integer of at most 18 characters.
  static std::optional<int64_t> small_integer(const TermView& term);
  static std::string_view datatype_of(Type type);

  Type type() const { return type_; }
  bool is_true() const;
  bool is_negative() const;
  double to_double() const;
  // Cuts off a fraction on the way to an integer.
  std::optional<Number> as(Type type) const;

  // One of + - * / and %.
  std::optional<Number> apply(char symbol, const Number& right) const;
  Number negated() const;
  Number rounded(Rounding rounding) const;
  std::partial_ordering compare(const Number& right) const;

  // The canonical form of XSD 1.0, and what XPath casts to a string: "1.0E0" and "1".
  std::string canonical() const;
  std::string to_string() const;

 private:
  Number(Type type, mpz_class digits, size_t scale)
      : type_(type), digits_(std::move(digits)), scale_(scale) {}
  Number(Type type, double approximate);
  static Number exact(Type type, std::string_view text);

  bool is_exact() const { return type_ <= Type::kDecimal; }
  mpz_class digits_at(size_t scale) const;
  double approximate_as(Type type) const;
  std::optional<Number> apply_exactly(char symbol, const Number& right) const;

  Type type_;
  // An exact number is `digits_` with the point `scale_` places from the right.
  mpz_class digits_;
  size_t scale_ = 0;
  double approximate_ = 0;
};

}  // namespace rqlstore::sparql
