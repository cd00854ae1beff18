// Functions on dates and times. Each also takes an xsd:date or xsd:time that has the part it asks for.
#include <fmt/core.h>

#include <cstdlib>

#include "types/sparql/library.h"
#include "types/sparql/number.h"

namespace rqlstore::sparql {
namespace {

// A lexical form in its pieces, of which any may be empty.
struct Pieces {
  std::string_view date;
  std::string_view time;
  std::string_view zone;
};

std::optional<Pieces> pieces_of(const TermView& term) {
  const xsd::Family family = xsd::family_of(term.datatype);
  if ((family != xsd::Family::kDateTime && family != xsd::Family::kDate && family != xsd::Family::kTime) ||
      !xsd::is_well_typed(term)) {
    return std::nullopt;
  }
  std::string_view text = xsd::trim(term.text);
  const char sign = text[text.size() - 6];
  const bool has_offset = (sign == '+' || sign == '-') && text[text.size() - 3] == ':';
  const std::string_view zone = text.substr(text.size() - (text.ends_with('Z') ? 1 : has_offset ? 6 : 0));
  text.remove_suffix(zone.size());
  if (family == xsd::Family::kTime) return Pieces{{}, text, zone};
  const size_t mark = std::min(text.find('T'), text.size());
  return Pieces{text.substr(0, mark), text.substr(std::min(mark + 1, text.size())), zone};
}

int two_digits(std::string_view text, size_t at) { return (text[at] - '0') * 10 + (text[at + 1] - '0'); }

Result date_part(const Call& call) {
  const auto pieces = pieces_of(call[0]);
  constexpr size_t kLongestDate = 24;
  if (!pieces || pieces->date.empty() || pieces->date.size() > kLongestDate) return std::nullopt;
  const std::string_view date = pieces->date;
  int64_t year = std::stoll(std::string(date.substr(0, date.size() - 6)));
  int month = two_digits(date, date.size() - 5);
  int day = two_digits(date, date.size() - 2);
  // 24:00:00 is the start of the next day.
  if (pieces->time.starts_with("24") &&
      !xsd::parse_date(fmt::format("{}{:02}", date.substr(0, date.size() - 2), ++day))) {
    day = 1;
    year += month / 12;
    month = month % 12 + 1;
  }
  return integer_literal(call.name == "year" ? year : call.name == "month" ? month : day);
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
    text = call.name == "xsd:date" ? std::string(pieces->date)
           : call.name == "xsd:time"
               ? std::string(pieces->time)
               : fmt::format("{}T{}", pieces->date, pieces->time.empty() ? "00:00:00" : pieces->time);
    text += pieces->zone;
  }
  return xsd::is_well_typed(TermView::literal(text, datatype)) ? typed_literal(text, datatype) : Result();
}

constexpr Function kFunctions[] = {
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

Library time_functions() { return kFunctions; }

}  // namespace rqlstore::sparql
