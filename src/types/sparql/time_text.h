#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "types/term.h"

// The lexical forms of dates, times and durations.
namespace rqlstore::sparql {

// A lexical form in its pieces, of which any may be empty.
struct Pieces {
  std::string_view date;
  std::string_view time;
  std::string_view zone;
};

// Absent unless the term is a valid date, time or dateTime.
std::optional<Pieces> pieces_of(const TermView& term);

inline int two_digits(std::string_view text, size_t at) {
  return (text[at] - '0') * 10 + (text[at + 1] - '0');
}

struct Day {
  int64_t year;
  int month;
  int day;
};
// 24:00:00 is the start of the next day. Absent if there is no date, or its year is beyond counting.
std::optional<Day> day_of(const Pieces& pieces);
std::string date_text(const Day& day);

// What XPath's cast to xsd:string gives for a date, time, partial date or duration. Absent for any other
// term.
std::optional<std::string> canonical_time_text(const TermView& term);

}  // namespace rqlstore::sparql
