#include "types/sparql/number.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <limits>

#include "types/vocabulary.h"
#include "types/xsd.h"

namespace rqlstore::sparql {
namespace {

// GMP ends the process if it runs out of memory, so no number may grow without bound.
constexpr size_t kMostDigits = 10000;
constexpr size_t kQuotientDigits = 24;

mpz_class power_of_ten(size_t exponent) {
  mpz_class power;
  mpz_ui_pow_ui(power.get_mpz_t(), 10, exponent);
  return power;
}

size_t count_digits(const mpz_class& number) { return mpz_sizeinbase(number.get_mpz_t(), 10); }

mpz_class floor_of(const mpz_class& dividend, const mpz_class& divisor) {
  mpz_class quotient;
  mpz_fdiv_q(quotient.get_mpz_t(), dividend.get_mpz_t(), divisor.get_mpz_t());
  return quotient;
}

// The fewest digits that read back as the same number.
std::string shortest(double value, bool is_float, std::chars_format format) {
  std::array<char, 400> text{};
  const auto end = is_float ? std::to_chars(text.begin(), text.end(), static_cast<float>(value), format)
                            : std::to_chars(text.begin(), text.end(), value, format);
  return {text.data(), end.ptr};
}

}  // namespace

Number::Number(Type type, double approximate) : type_(type), approximate_(approximate) {
  if (type == Type::kFloat) approximate_ = static_cast<float>(approximate);
}

Number Number::exact(Type type, std::string_view text) {
  std::string digits(text.substr(text.starts_with('+') ? 1 : 0));
  const size_t point = digits.find('.');
  if (point != std::string::npos) digits.erase(point, 1);
  return {type, mpz_class(digits, 10), point == std::string::npos ? 0 : digits.size() - point};
}

std::optional<Number> Number::of(const TermView& term) {
  const xsd::Family family = xsd::family_of(term.datatype);
  const bool is_exact = family == xsd::Family::kInteger || family == xsd::Family::kDecimal;
  if ((!is_exact && family != xsd::Family::kDouble) || term.text.size() > kMostDigits ||
      !xsd::is_well_typed(term))
    return std::nullopt;
  if (is_exact)
    return exact(family == xsd::Family::kInteger ? Type::kInteger : Type::kDecimal, xsd::trim(term.text));
  return Number(term.datatype.ends_with("float") ? Type::kFloat : Type::kDouble,
                xsd::parse_double(term.text).value_or(0));
}

std::optional<int64_t> Number::small_integer(const TermView& term) {
  constexpr size_t kLongest = 18;
  if (term.text.size() > kLongest || term.datatype != RQLSTORE_XSD "integer") return std::nullopt;
  int64_t value = 0;
  const auto [end, error] = std::from_chars(term.text.begin(), term.text.end(), value);
  return error == std::errc() && end == term.text.end() ? std::optional(value) : std::nullopt;
}

std::string_view Number::datatype_of(Type type) {
  constexpr std::array<std::string_view, 4> kDatatypes = {RQLSTORE_XSD "integer", RQLSTORE_XSD "decimal",
                                                          RQLSTORE_XSD "float", RQLSTORE_XSD "double"};
  return kDatatypes.at(static_cast<size_t>(type));
}

bool Number::is_true() const {
  return is_exact() ? digits_ != 0 : approximate_ != 0 && !std::isnan(approximate_);
}
bool Number::is_negative() const { return is_exact() ? digits_ < 0 : std::signbit(approximate_); }

double Number::to_double() const {
  if (!is_exact()) return approximate_;
  // Both are then exact as doubles, so their quotient is the nearest.
  constexpr size_t kExactBits = 53;
  constexpr std::array kPowers = {1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9};
  if (scale_ < kPowers.size() && mpz_sizeinbase(digits_.get_mpz_t(), 2) <= kExactBits)
    return digits_.get_d() / kPowers.at(scale_);
  return xsd::parse_double(to_string()).value_or(0);
}
double Number::approximate_as(Type type) const { return Number(type, to_double()).approximate_; }

mpz_class Number::digits_at(size_t scale) const {
  return scale == scale_ ? digits_ : digits_ * power_of_ten(scale - scale_);
}

std::optional<Number> Number::as(Type type) const {
  if (type >= Type::kFloat) return Number(type, to_double());
  if (!is_exact() && !std::isfinite(approximate_)) return std::nullopt;
  const Number value =
      is_exact() ? *this
                 : exact(type, shortest(approximate_, type_ == Type::kFloat, std::chars_format::fixed));
  if (type == Type::kDecimal) return Number(type, value.digits_, value.scale_);
  return Number(type, value.digits_ / power_of_ten(value.scale_), 0);
}

std::optional<Number> Number::apply(char symbol, const Number& right) const {
  const Type type = std::max(type_, right.type_);
  if (type <= Type::kDecimal) {
    auto result = apply_exactly(symbol, right);
    if (result && std::max(count_digits(result->digits_), result->scale_) + 3 > kMostDigits) result.reset();
    return result;
  }
  const double a = approximate_as(type);
  const double b = right.approximate_as(type);
  return Number(type, symbol == '+'   ? a + b
                      : symbol == '-' ? a - b
                      : symbol == '*' ? a * b
                      : symbol == '/' ? a / b
                                      : std::fmod(a, b));
}

std::optional<Number> Number::apply_exactly(char symbol, const Number& right) const {
  const Type type = std::max(type_, right.type_);
  if (symbol == '*') return Number(type, digits_ * right.digits_, scale_ + right.scale_);
  const size_t scale = std::max(scale_, right.scale_);
  const mpz_class a = digits_at(scale);
  const mpz_class b = right.digits_at(scale);
  if (symbol == '+') return Number(type, a + b, scale);
  if (symbol == '-') return Number(type, a - b, scale);
  if (b == 0) return std::nullopt;
  if (symbol == '%') return Number(type, a % b, scale);
  // A small quotient keeps as many significant digits as any other.
  const size_t places =
      kQuotientDigits + std::max(count_digits(b), count_digits(a) + 2) - count_digits(a) - 2;
  const mpz_class magnitude = (2 * abs(a) * power_of_ten(places) + abs(b)) / (2 * abs(b));
  return Number(Type::kDecimal, magnitude * sgn(a) * sgn(b), places);
}

Number Number::negated() const {
  return is_exact() ? Number(type_, -digits_, scale_) : Number(type_, -approximate_);
}

Number Number::rounded(Rounding rounding) const {
  if (!is_exact()) {
    const double below = std::floor(approximate_);
    const bool goes_up =
        rounding == Rounding::kUp || (rounding == Rounding::kNearest && approximate_ - below >= 0.5);
    return {type_, goes_up ? std::ceil(approximate_) : below};
  }
  const mpz_class unit = power_of_ten(scale_);
  const mpz_class nudge = rounding == Rounding::kDown ? mpz_class(0)
                          : rounding == Rounding::kUp ? mpz_class(unit - 1)
                                                      : mpz_class(unit / 2);
  return {type_, floor_of(digits_ + nudge, unit), 0};
}

std::partial_ordering Number::compare(const Number& right) const {
  const Type type = std::max(type_, right.type_);
  if (type >= Type::kFloat) return approximate_as(type) <=> right.approximate_as(type);
  const size_t scale = std::max(scale_, right.scale_);
  return cmp(digits_at(scale), right.digits_at(scale)) <=> 0;
}

std::string Number::canonical() const {
  if (is_exact()) {
    const std::string text = to_string();
    return type_ == Type::kDecimal && text.find('.') == std::string::npos ? text + ".0" : text;
  }
  if (!std::isfinite(approximate_))
    return std::isnan(approximate_) ? "NaN" : approximate_ < 0 ? "-INF" : "INF";
  const std::string text = shortest(approximate_, type_ == Type::kFloat, std::chars_format::scientific);
  const size_t mark = text.find('e');
  return text.substr(0, mark) + (text.find('.') == std::string::npos ? ".0E" : "E") +
         std::to_string(std::stoi(text.substr(mark + 1)));
}

std::string Number::to_string() const {
  if (!is_exact()) {
    const double size = std::fabs(approximate_);
    const bool is_plain = size == 0 || (size >= Number(type_, 1e-6).approximate_ && size < 1e6);
    return is_plain ? shortest(approximate_, type_ == Type::kFloat, std::chars_format::fixed) : canonical();
  }
  if (scale_ == 0) return digits_.get_str();
  std::string text = mpz_class(abs(digits_)).get_str();
  if (text.size() <= scale_) text.insert(0, scale_ + 1 - text.size(), '0');
  text.insert(text.size() - scale_, 1, '.');
  text.erase(text.find_last_not_of('0') + 1);
  if (text.ends_with('.')) text.pop_back();
  return digits_ < 0 ? '-' + text : text;
}

}  // namespace rqlstore::sparql
