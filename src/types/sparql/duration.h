#pragma once

#include <compare>
#include <optional>
#include <string>

#include <gmpxx.h>

#include "types/term.h"

namespace rqlstore::sparql {

// The value of an xsd:duration, or of one of its two subtypes.
struct Duration {
  enum class Type : uint8_t { kAny, kOfMonths, kOfSeconds };

  // Ticks in a second. Digits beyond them are cut off.
  static const mpz_class& second();
  // Takes digits that may have a fraction.
  static mpz_class ticks_of(std::string_view seconds);
  // What follows the whole seconds of ticks that are not negative: nothing, or a point and digits.
  static std::string fraction_text(const mpz_class& ticks);
  // Absent unless the term is a well-typed duration.
  static std::optional<Duration> of(const TermView& term);

  // In canonical form. The two parts must not have opposite signs.
  std::string text() const;
  // Absent if they have.
  std::optional<std::string> literal() const;
  // Unordered where it depends on the lengths of months.
  std::partial_ordering compare(const Duration& other) const;

  Type type = Type::kOfSeconds;
  mpz_class months = 0;
  mpz_class ticks = 0;
};

}  // namespace rqlstore::sparql
