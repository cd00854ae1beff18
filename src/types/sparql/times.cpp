// Functions on dates and times. Each also takes an xsd:date or xsd:time that has the part it asks for.
#include <fmt/core.h>

#include <cstdlib>

#include "types/sparql/library.h"
#include "types/sparql/number.h"
#include "types/sparql/time_text.h"

namespace rqlstore::sparql {
namespace {

Result date_part(const Call& call) {
  const auto pieces = pieces_of(call[0]);
  const auto day = pieces ? day_of(*pieces) : std::nullopt;
  if (!day) return std::nullopt;
  return integer_literal(call.name == "year" ? day->year : call.name == "month" ? day->month : day->day);
}

Result time_part(const Call& call) {
  const auto pieces = pieces_of(call[0]);
  if (!pieces || pieces->time.empty()) return std::nullopt;
  if (call.name == "hours") return integer_literal(two_digits(pieces->time, 0) % 24);
  if (call.name == "minutes") return integer_literal(two_digits(pieces->time, 3));
  const auto seconds = Number::of(TermView::literal(pieces->time.substr(6), RQLSTORE_XSD "decimal"));
  return seconds ? typed_literal(seconds->to_string(), RQLSTORE_XSD "decimal") : Result();
}

Result zone_text(const Call& call) {
  const auto pieces = pieces_of(call[0]);
  return pieces ? simple_literal(pieces->zone) : Result();
}

Result zone_duration(const Call& call) {
  const auto pieces = pieces_of(call[0]);
  if (!pieces || pieces->zone.empty()) return std::nullopt;
  std::string amount;
  if (pieces->zone != "Z") {
    if (const int hours = two_digits(pieces->zone, 1)) amount += fmt::format("{}H", hours);
    if (const int minutes = two_digits(pieces->zone, 4)) amount += fmt::format("{}M", minutes);
  }
  return typed_literal(amount.empty() ? "PT0S" : (pieces->zone[0] == '-' ? "-PT" : "PT") + amount,
                       RQLSTORE_XSD "dayTimeDuration");
}

Result cast_to_time(const Call& call) {
  const std::string datatype = std::string(vocabulary::kXsd).append(call.name.substr(4));
  std::string text(xsd::trim(call[0].text));
  if (!is_simple(call[0])) {
    const auto pieces = pieces_of(call[0]);
    if (!pieces) return std::nullopt;
    const auto day = day_of(*pieces);
    text = call.name == "xsd:date" ? (day ? date_text(*day) : "")
           : call.name == "xsd:time"
               ? std::string(pieces->time)
               : fmt::format("{}T{}", pieces->date, pieces->time.empty() ? "00:00:00" : pieces->time);
    text += pieces->zone;
  }
  // XPath lets a year overflow, and no column of dates could hold it.
  return xsd::kind_of(TermView::literal(text, datatype)) != xsd::kTypedOther ? typed_literal(text, datatype)
                                                                             : Result();
}

constexpr Function kTimeFunctions[] = {
    {"year", 1, 1, xsd::kTypedInteger, date_part},
    {"month", 1, 1, xsd::kTypedInteger, date_part},
    {"day", 1, 1, xsd::kTypedInteger, date_part},
    {"hours", 1, 1, xsd::kTypedInteger, time_part},
    {"minutes", 1, 1, xsd::kTypedInteger, time_part},
    {"seconds", 1, 1, xsd::kTypedDecimal, time_part},
    {"tz", 1, 1, kAnyString, zone_text},
    {"timezone", 1, 1, xsd::kTypedOther, zone_duration},
    {"xsd:dateTime", 1, 1, xsd::kTypedDateTime, cast_to_time},
    {"xsd:date", 1, 1, xsd::kTypedDate, cast_to_time},
    {"xsd:time", 1, 1, xsd::kTypedTime, cast_to_time},
};

}  // namespace

Library time_functions() { return kTimeFunctions; }

}  // namespace rqlstore::sparql
