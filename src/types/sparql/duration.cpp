#include "types/sparql/duration.h"

#include <algorithm>

#include <fmt/core.h>

#include "types/vocabulary.h"
#include "types/xsd.h"

namespace rqlstore::sparql {

namespace {

constexpr size_t kPlaces = 24;
constexpr size_t kLongestDuration = 1000;
constexpr std::string_view kDatatypes[] = {RQLSTORE_XSD "duration", RQLSTORE_XSD "yearMonthDuration",
                                           RQLSTORE_XSD "dayTimeDuration"};

}  // namespace

const mpz_class& Duration::second() {
  static const mpz_class ticks = ticks_of("1");
  return ticks;
}

mpz_class Duration::ticks_of(std::string_view seconds) {
  const size_t point = std::min(seconds.find('.'), seconds.size());
  std::string digits =
      std::string(seconds.substr(0, point)).append(seconds.substr(std::min(point + 1, seconds.size())));
  digits.resize(point + kPlaces, '0');
  return mpz_class(digits, 10);
}

std::string Duration::fraction_text(const mpz_class& ticks) {
  const std::string digits = mpz_class(ticks % second() + second()).get_str();
  const size_t last = digits.find_last_not_of('0');
  return last == 0 ? "" : "." + digits.substr(1, last);
}

std::optional<Duration> Duration::of(const TermView& term) {
  const auto* datatype = std::ranges::find(kDatatypes, term.datatype);
  if (datatype == std::end(kDatatypes) || term.text.size() > kLongestDuration || !xsd::is_well_typed(term))
    return std::nullopt;
  const std::string_view text = xsd::trim(term.text);
  Duration duration{static_cast<Type>(datatype - kDatatypes)};
  for (size_t at = text.find_first_of(".0123456789"); at != std::string_view::npos;
       at = text.find_first_of(".0123456789", at)) {
    const size_t end = text.find_first_not_of(".0123456789", at);
    const mpz_class amount = ticks_of(text.substr(at, end - at));
    const char unit = text[at = end];
    if (unit == 'Y' || (unit == 'M' && end < text.find('T'))) {
      duration.months += amount / second() * (unit == 'Y' ? 12 : 1);
    } else {
      duration.ticks += amount * (unit == 'D' ? 86400 : unit == 'H' ? 3600 : unit == 'M' ? 60 : 1);
    }
  }
  return text.starts_with('-') ? Duration{duration.type, -duration.months, -duration.ticks} : duration;
}

std::string Duration::text() const {
  const auto part = [](const mpz_class& amount, char unit) {
    return amount == 0 ? "" : amount.get_str() + unit;
  };
  const mpz_class seconds = abs(ticks) / second();
  const std::string fraction = fraction_text(abs(ticks));
  const std::string date =
      part(abs(months) / 12, 'Y') + part(abs(months) % 12, 'M') + part(seconds / 86400, 'D');
  const mpz_class rest = seconds % 60;
  const std::string time = part(seconds % 86400 / 3600, 'H') + part(seconds % 3600 / 60, 'M') +
                           (fraction.empty() ? part(rest, 'S') : rest.get_str() + fraction + 'S');
  if (date.empty() && time.empty()) return type == Type::kOfMonths ? "P0M" : "PT0S";
  return fmt::format("{}P{}{}{}", months < 0 || ticks < 0 ? "-" : "", date, time.empty() ? "" : "T", time);
}

std::optional<std::string> Duration::literal() const {
  if (sgn(months) * sgn(ticks) < 0) return std::nullopt;
  return encode(TermView::literal(text(), kDatatypes[static_cast<size_t>(type)]));
}

std::partial_ordering Duration::compare(const Duration& other) const {
  const mpz_class more_months = months - other.months;
  const mpz_class more_ticks = ticks - other.ticks;
  const auto with_month_of = [&](int days) {
    return sgn(more_months * days * 86400 * second() + more_ticks);
  };
  return with_month_of(28) == with_month_of(31) ? std::partial_ordering(with_month_of(28) <=> 0)
                                                : std::partial_ordering::unordered;
}

}  // namespace rqlstore::sparql
