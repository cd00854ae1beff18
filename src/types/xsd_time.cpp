// The readers of dates and times that xsd.h declares.
#include <algorithm>
#include <limits>

#include "types/xsd.h"

namespace rqlstore::xsd {
namespace {

constexpr int64_t kSecond = 1000000;
constexpr int64_t kDay = 86400 * kSecond;

// A cursor that goes on failing once something has not matched.
class Scanner {
 public:
  explicit Scanner(std::string_view text) : rest_(trim(text)) {}

  // Days from 2000-01-01. Year 0 is 1 BC, as in XSD 1.1.
  int64_t date() {
    const bool negative = accept('-');
    const bool padded = rest_.starts_with('0');
    int64_t year = 0;
    int width = 0;
    // Multiples of 400 keep the leap years in place when a year is too large to matter.
    for (; at_digit(); ++width)
      year = (year < 1000000000 ? year : 1000000000 + year % 400) * 10 + take_digit();
    require(width == 4 || (width > 4 && !padded));
    if (negative) year = -year;
    const int month = field('-', 12);
    const bool leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
    const int day = field('-', month == 2 ? 28 + static_cast<int>(leap) : 30 + (month + month / 8) % 2);
    require(month > 0 && day > 0);

    // Counting from March puts the leap day last.
    const int64_t march_year = year - 2000 - static_cast<int>(month <= 2);
    const int64_t era = (march_year >= 0 ? march_year : march_year - 399) / 400;
    const int64_t year_of_era = march_year - era * 400;
    const int day_of_year = (153 * ((month + 9) % 12) + 2) / 5 + day - 1;
    return era * 146097 + year_of_era * 365 + year_of_era / 4 - year_of_era / 100 + day_of_year + 60;
  }

  int64_t time() {
    int64_t seconds = two_digits(24);
    seconds = seconds * 60 + field(':', 59);
    seconds = seconds * 60 + field(':', 59);
    int64_t microseconds = seconds * kSecond;
    if (accept('.')) {
      require(at_digit());
      for (int64_t unit = kSecond / 10; at_digit(); unit /= 10) microseconds += unit * take_digit();
    }
    require(microseconds <= kDay);
    return microseconds;
  }

  std::optional<Instant> finish(int64_t days, int64_t microseconds) {
    Instant instant;
    if (accept('Z')) {
      instant.zone_minutes = 0;
    } else if (const int sign = accept('+') ? 1 : accept('-') ? -1 : 0; sign != 0) {
      const int hours = two_digits(14);
      instant.zone_minutes = sign * (hours * 60 + field(':', hours == 14 ? 0 : 59));
    }
    if (!matches_ || !rest_.empty()) return std::nullopt;
    microseconds -= instant.zone_minutes.value_or(0) * 60 * kSecond;
    if (__builtin_mul_overflow(days, kDay, &instant.microseconds) ||
        __builtin_add_overflow(instant.microseconds, microseconds, &instant.microseconds)) {
      instant.microseconds =
          days < 0 ? std::numeric_limits<int64_t>::min() : std::numeric_limits<int64_t>::max();
    }
    return instant;
  }

  bool accept(char c) {
    if (!rest_.starts_with(c)) return false;
    rest_.remove_prefix(1);
    return true;
  }
  void require(bool condition) { matches_ = matches_ && condition; }

 private:
  bool at_digit() const { return !rest_.empty() && rest_[0] >= '0' && rest_[0] <= '9'; }
  int take_digit() {
    require(at_digit());
    if (!at_digit()) return 0;
    const int digit = rest_[0] - '0';
    rest_.remove_prefix(1);
    return digit;
  }
  int two_digits(int maximum) {
    const int tens = take_digit();
    const int value = tens * 10 + take_digit();
    require(value <= maximum);
    return value;
  }
  int field(char separator, int maximum) {
    require(accept(separator));
    return two_digits(maximum);
  }

  std::string_view rest_;
  bool matches_ = true;
};

}  // namespace

std::optional<Instant> parse_date(std::string_view text) {
  Scanner scanner(text);
  return scanner.finish(scanner.date(), 0);
}

std::optional<Instant> parse_date_time(std::string_view text) {
  Scanner scanner(text);
  const int64_t days = scanner.date();
  scanner.require(scanner.accept('T'));
  return scanner.finish(days, scanner.time());
}

std::optional<Instant> parse_time(std::string_view text) {
  Scanner scanner(text);
  return scanner.finish(0, scanner.time() % kDay);
}

}  // namespace rqlstore::xsd
