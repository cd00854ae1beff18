#include "types/sparql/time_text.h"

#include <charconv>

#include <fmt/core.h>

#include "types/sparql/duration.h"
#include "types/vocabulary.h"
#include "types/xsd.h"

namespace rqlstore::sparql {
namespace {

std::string_view zone_in(std::string_view text) {
  const char sign = text.size() > 6 ? text[text.size() - 6] : ' ';
  const bool has_offset = (sign == '+' || sign == '-') && text[text.size() - 3] == ':';
  return text.substr(text.size() - (text.ends_with('Z') ? 1 : has_offset ? 6 : 0));
}

std::string_view canonical_zone(std::string_view zone) { return zone.ends_with("00:00") ? "Z" : zone; }

// Takes digits that may have a fraction.
std::string_view without_trailing_zeros(std::string_view text) {
  if (text.find('.') == std::string_view::npos) return text;
  text = text.substr(0, text.find_last_not_of('0') + 1);
  return text.ends_with('.') ? text.substr(0, text.size() - 1) : text;
}

}  // namespace

std::optional<Pieces> pieces_of(const TermView& term) {
  const xsd::Family family = xsd::family_of(term.datatype);
  if ((family != xsd::Family::kDateTime && family != xsd::Family::kDate && family != xsd::Family::kTime) ||
      !xsd::is_well_typed(term)) {
    return std::nullopt;
  }
  std::string_view text = xsd::trim(term.text);
  const std::string_view zone = zone_in(text);
  text.remove_suffix(zone.size());
  if (family == xsd::Family::kTime) return Pieces{{}, text, zone};
  const size_t mark = std::min(text.find('T'), text.size());
  return Pieces{text.substr(0, mark), text.substr(std::min(mark + 1, text.size())), zone};
}

std::optional<Day> day_of(const Pieces& pieces) {
  constexpr size_t kLongestDate = 24;
  const std::string_view date = pieces.date;
  if (date.empty() || date.size() > kLongestDate) return std::nullopt;
  Day day{0, two_digits(date, date.size() - 5), two_digits(date, date.size() - 2)};
  std::from_chars(date.begin(), date.end() - 6, day.year);
  if (!pieces.time.starts_with("24")) return day;
  ++day.day;
  return xsd::parse_date(date_text(day)) ? day : Day{day.year + day.month / 12, day.month % 12 + 1, 1};
}

std::string date_text(const Day& day) {
  return fmt::format("{}{:04}-{:02}-{:02}", day.year < 0 ? "-" : "", std::abs(day.year), day.month, day.day);
}

std::optional<std::string> canonical_time_text(const TermView& term) {
  if (const auto pieces = pieces_of(term)) {
    const auto day = day_of(*pieces);
    const std::string date = day ? date_text(*day) : std::string(pieces->date);
    const std::string_view time =
        pieces->time.starts_with("24") ? "00:00:00" : without_trailing_zeros(pieces->time);
    return fmt::format("{}{}{}{}", date, date.empty() || time.empty() ? "" : "T", time,
                       canonical_zone(pieces->zone));
  }
  if (!term.datatype.starts_with(vocabulary::kXsd) || !xsd::is_well_typed(term)) return std::nullopt;
  const std::string_view name = term.datatype.substr(vocabulary::kXsd.size());
  const std::string_view text = xsd::trim(term.text);
  if (const auto duration = Duration::of(term)) return duration->text();
  if (!name.starts_with('g')) return std::nullopt;
  const std::string_view zone = zone_in(text);
  return fmt::format("{}{}", text.substr(0, text.size() - zone.size()), canonical_zone(zone));
}

}  // namespace rqlstore::sparql
