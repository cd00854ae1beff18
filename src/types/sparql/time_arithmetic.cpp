#include <chrono>
#include <utility>

#include "types/sparql/duration.h"
#include "types/sparql/library.h"
#include "types/sparql/number.h"
#include "types/sparql/time_text.h"

// XPath's arithmetic on dates, times and durations, and its adjustment of time zones.
namespace rqlstore::sparql {

namespace {

using Type = Duration::Type;
using xsd::Family;

constexpr int64_t kSecondsPerDay = 86400;
// The calendar repeats after 400 years, so std::chrono need only know those.
constexpr int64_t kYearsPerEra = 400;
constexpr int64_t kDaysPerEra = 146097;
constexpr int64_t kFarthestYear = 1'000'000'000;

int64_t floor_quotient(int64_t dividend, int64_t divisor) {
  return dividend / divisor - (dividend % divisor < 0 ? 1 : 0);
}

mpz_class floor_quotient(const mpz_class& dividend, const mpz_class& divisor) {
  mpz_class quotient;
  mpz_fdiv_q(quotient.get_mpz_t(), dividend.get_mpz_t(), divisor.get_mpz_t());
  return quotient;
}

// From 1970. A day that the month lacks becomes its last.
int64_t number_of(const Day& day) {
  const int64_t era = floor_quotient(day.year, kYearsPerEra);
  const auto month = std::chrono::year(static_cast<int>(day.year - era * kYearsPerEra)) / day.month;
  const std::chrono::sys_days date =
      (month / day.day).ok() ? std::chrono::sys_days(month / day.day) : month / std::chrono::last;
  return date.time_since_epoch().count() + era * kDaysPerEra;
}

Day day_numbered(int64_t number) {
  const int64_t era = floor_quotient(number, kDaysPerEra);
  const std::chrono::year_month_day date{
      std::chrono::sys_days(std::chrono::days(number - era * kDaysPerEra))};
  return {int{date.year()} + era * kYearsPerEra, static_cast<int>(unsigned{date.month()}),
          static_cast<int>(unsigned{date.day()})};
}

// A date, time or dateTime, as the clock of its own zone shows it.
struct Moment {
  static std::optional<Moment> of(const TermView& term) {
    const auto pieces = pieces_of(term);
    const std::optional<Day> day = !pieces                ? std::nullopt
                                   : pieces->date.empty() ? Day{1970, 1, 1}
                                                          : day_of(*pieces);
    if (!pieces || !day || std::abs(day->year) > kFarthestYear) return std::nullopt;
    Moment moment{xsd::family_of(term.datatype), *day};
    if (const std::string_view time = pieces->time; !time.empty())
      moment.ticks = (two_digits(time, 0) % 24 * 3600 + two_digits(time, 3) * 60) * Duration::second() +
                     Duration::ticks_of(time.substr(6));
    if (const std::string_view zone = pieces->zone; !zone.empty())
      moment.zone_minutes =
          zone == "Z" ? 0 : (zone[0] == '-' ? -1 : 1) * (two_digits(zone, 1) * 60 + two_digits(zone, 4));
    return moment;
  }

  mpz_class universal_ticks() const {
    return (number_of(day) * kSecondsPerDay - zone_minutes.value_or(0) * 60) * Duration::second() + ticks;
  }

  std::string zone_text() const {
    if (zone_minutes.value_or(0) == 0) return zone_minutes ? "Z" : "";
    const int minutes = zone_minutes.value_or(0);
    return fmt::format("{}{:02}:{:02}", minutes < 0 ? '-' : '+', std::abs(minutes) / 60,
                       std::abs(minutes) % 60);
  }

  Result plus(const Duration& duration) const {
    const mpz_class ticks_per_day = kSecondsPerDay * Duration::second();
    const mpz_class days = floor_quotient(ticks + duration.ticks, ticks_per_day);
    if (abs(days) > kFarthestYear || abs(duration.months) > kFarthestYear) return std::nullopt;
    const int64_t months = day.year * 12 + day.month - 1 + duration.months.get_si();
    const int64_t year = floor_quotient(months, 12);
    const Day date =
        day_numbered(number_of({year, static_cast<int>(months - year * 12 + 1), day.day}) + days.get_si());
    const mpz_class rest = ticks + duration.ticks - days * ticks_per_day;
    const int64_t seconds = mpz_class(rest / Duration::second()).get_si();
    const std::string time = fmt::format("{:02}:{:02}:{:02}{}", seconds / 3600, seconds / 60 % 60,
                                         seconds % 60, Duration::fraction_text(rest));
    const std::string text = (family == Family::kTime   ? time
                              : family == Family::kDate ? date_text(date)
                                                        : date_text(date) + 'T' + time) +
                             zone_text();
    const TermView result = TermView::literal(text, family == Family::kTime   ? RQLSTORE_XSD "time"
                                                    : family == Family::kDate ? RQLSTORE_XSD "date"
                                                                              : RQLSTORE_XSD "dateTime");
    // No column of dates could hold a year that overflows.
    return xsd::kind_of(result) != xsd::kTypedOther ? encode(result) : Result();
  }

  Family family;
  Day day;
  mpz_class ticks = 0;
  std::optional<int> zone_minutes = {};
};

// Where a call's types leave it open, it may be on numbers after all.
Result on_numbers(const Call& call) {
  const std::string_view symbol = call.name.substr(call.name.size() - 1);
  return find_function(symbol)->value({symbol, call.arguments, call.site});
}

Result add_or_subtract(const Call& call) {
  const bool subtracts = call.name.ends_with('-');
  const auto start = Moment::of(call[0]);
  const auto end = Moment::of(call[1]);
  const auto left = Duration::of(call[0]);
  auto right = Duration::of(call[1]);
  if (right && subtracts) right = {right->type, -right->months, -right->ticks};
  if (start && right)
    return start->family == Family::kTime && right->type == Type::kOfMonths ? Result() : start->plus(*right);
  if (left && end && !subtracts)
    return end->family == Family::kTime && left->type == Type::kOfMonths ? Result() : end->plus(*left);
  if (left && right)
    return Duration{left->type == right->type ? left->type : Type::kAny, left->months + right->months,
                    left->ticks + right->ticks}
        .literal();
  if (start && end && subtracts && start->family == end->family)
    return Duration{Type::kOfSeconds, 0, start->universal_ticks() - end->universal_ticks()}.literal();
  return on_numbers(call);
}

std::optional<mpq_class> fraction_of(const TermView& term) {
  auto number = Number::of(term);
  if (number) number = number->as(Number::Type::kDecimal);
  return number ? std::optional(mpq_class(Duration::ticks_of(number->to_string()), Duration::second()))
                : std::nullopt;
}

std::optional<Number> whole_number(const mpz_class& value) {
  return Number::of(TermView::literal(value.get_str(), RQLSTORE_XSD "integer"));
}

Result ratio(const Duration& left, const Duration& right) {
  const bool is_of_months = left.ticks == 0 && right.ticks == 0;
  const auto dividend = whole_number(is_of_months ? left.months : left.ticks);
  const auto divisor = whole_number(is_of_months ? right.months : right.ticks);
  const auto quotient = dividend && divisor && (is_of_months || (left.months == 0 && right.months == 0))
                            ? dividend->apply('/', *divisor)
                            : std::nullopt;
  return quotient ? typed_literal(quotient->canonical(), RQLSTORE_XSD "decimal") : Result();
}

Result multiply_or_divide(const Call& call) {
  const bool divides = call.name.ends_with('/');
  const auto left = Duration::of(call[0]);
  const auto right = Duration::of(call[1]);
  if (left && right) return divides ? ratio(*left, *right) : Result();
  const std::optional<Duration>& duration = left || divides ? left : right;
  if (!duration) return on_numbers(call);
  const auto factor = fraction_of(call[left ? 1 : 0]);
  if (!factor || (divides && factor->get_num() == 0)) return std::nullopt;
  const mpz_class& times = divides ? factor->get_den() : factor->get_num();
  const mpz_class& over = divides ? factor->get_num() : factor->get_den();
  const auto rounded = [&](const mpz_class& amount) {
    return floor_quotient(2 * amount * times + over, 2 * over);
  };
  return Duration{duration->type, rounded(duration->months), rounded(duration->ticks)}.literal();
}

// An empty string takes the zone off. With no second argument, the zone is UTC.
Result adjust(const Call& call) {
  constexpr int kWidestZoneMinutes = 14 * 60;
  auto moment = Moment::of(call[0]);
  if (!moment) return std::nullopt;
  const std::optional<int> before = std::exchange(moment->zone_minutes, std::nullopt);
  if (call.size() == 2 && is_simple(call[1]) && call[1].text.empty()) return moment->plus({});
  const auto zone = call.size() == 2 ? Duration::of(call[1]) : Duration{};
  const mpz_class minute = 60 * Duration::second();
  if (!zone || zone->months != 0 || zone->ticks % minute != 0 ||
      abs(zone->ticks) > kWidestZoneMinutes * minute)
    return std::nullopt;
  moment->zone_minutes = static_cast<int>(mpz_class(zone->ticks / minute).get_si());
  return moment->plus({Type::kOfSeconds, 0, before ? mpz_class(zone->ticks - *before * minute) : 0});
}

Result combine(const Call& call) {
  auto date = Moment::of(call[0]);
  const auto time = Moment::of(call[1]);
  if (!date || !time || date->family != Family::kDate || time->family != Family::kTime) return std::nullopt;
  if (date->zone_minutes && time->zone_minutes && date->zone_minutes != time->zone_minutes)
    return std::nullopt;
  return Moment{Family::kDateTime, date->day, time->ticks,
                date->zone_minutes ? date->zone_minutes : time->zone_minutes}
      .plus({});
}

Result duration_part(const Call& call) {
  const auto duration = Duration::of(call[0]);
  if (!duration) return std::nullopt;
  const std::string_view unit = call.name.substr(3, call.name.find('-') - 3);
  const mpz_class seconds = duration->ticks / Duration::second();
  if (unit == "seconds") {
    const mpz_class rest = abs(duration->ticks) % (60 * Duration::second());
    return typed_literal((duration->ticks < 0 && rest != 0 ? "-" : "") +
                             mpz_class(rest / Duration::second()).get_str() + Duration::fraction_text(rest),
                         RQLSTORE_XSD "decimal");
  }
  const mpz_class amount = unit == "years"    ? mpz_class(duration->months / 12)
                           : unit == "months" ? mpz_class(duration->months % 12)
                           : unit == "days"   ? mpz_class(seconds / kSecondsPerDay)
                           : unit == "hours"  ? mpz_class(seconds / 3600 % 24)
                                              : mpz_class(seconds / 60 % 60);
  return typed_literal(amount.get_str(), RQLSTORE_XSD "integer");
}

constexpr Function kTimeArithmetic[] = {
    {"time+", 2, 2, 0, add_or_subtract},
    {"time-", 2, 2, 0, add_or_subtract},
    {"time*", 2, 2, 0, multiply_or_divide},
    {"time/", 2, 2, 0, multiply_or_divide},
    {"adjust", 1, 2, xsd::kTypedMoment, adjust},
    {"fn:dateTime", 2, 2, xsd::kTypedDateTime, combine},
    {"fn:years-from-duration", 1, 1, xsd::kTypedInteger, duration_part},
    {"fn:months-from-duration", 1, 1, xsd::kTypedInteger, duration_part},
    {"fn:days-from-duration", 1, 1, xsd::kTypedInteger, duration_part},
    {"fn:hours-from-duration", 1, 1, xsd::kTypedInteger, duration_part},
    {"fn:minutes-from-duration", 1, 1, xsd::kTypedInteger, duration_part},
    {"fn:seconds-from-duration", 1, 1, xsd::kTypedDecimal, duration_part},
};

}  // namespace

Library time_arithmetic() { return kTimeArithmetic; }

}  // namespace rqlstore::sparql
