#include "server/database/failure.h"

#include <algorithm>

#include <fmt/format.h>

#include "server/http/text.h"
#include "types/utf8.h"

namespace rqlstore::server {

namespace {

// The first that a SQLSTATE starts with.
constexpr std::pair<std::string_view, Status> kStatuses[] = {
    {"42501", kForbidden}, {"38003", kForbidden},  {"25006", kForbidden}, {"3F000", kNotFound},
    {"57014", kTimedOut},  {"42", kBadRequest},    {"22", kBadRequest},   {"0A", kBadRequest},
    {"54", kBadRequest},   {"58P01", kBadRequest}, {"2B", kConflict},     {"23", kConflict},
    {"P0", kConflict},     {"40", kUnavailable},   {"53", kUnavailable},  {"55P03", kUnavailable},
    {"57", kUnavailable},  {"08", kUnavailable},   {"HV", kBadGateway}};

// The line of the query that has the character, counted from 1, and a caret below that.
std::string place_in(std::string_view query, size_t position) {
  constexpr size_t kShownBytes = 60;
  size_t offset = 0;
  for (size_t seen = 1; offset < query.size() && seen < position; ++seen) {
    while (++offset < query.size() && (query[offset] & 0xC0) == 0x80) continue;
  }
  const std::string_view before = query.substr(0, offset);
  const size_t line_start = before.rfind('\n') + 1;
  const size_t start =
      line_start + utf8::truncate(before.substr(line_start),
                                  offset - line_start - std::min(offset - line_start, kShownBytes))
                       .size();
  std::string line = fmt::format("LINE {}: {}{}", std::ranges::count(before, '\n') + 1,
                                 start > line_start ? "..." : "", before.substr(start));
  const size_t column = utf8::count_characters(line);
  line += utf8::truncate(query.substr(offset, query.find_first_of("\r\n", offset) - offset), kShownBytes);
  std::ranges::replace(line, '\t', ' ');
  return fmt::format("\n{}\n{}^", line, std::string(column, ' '));
}

}  // namespace

Refusal refusal_for(const PGresult* result, bool is_anonymous) {
  const auto field = [result](char code) {
    const char* text = PQresultErrorField(result, code);
    return std::string(text != nullptr ? text : "");
  };
  const std::string state = field(PG_DIAG_SQLSTATE);
  if (state.empty()) return {kUnavailable, "the connection to the database was lost"};
  const auto* known =
      std::ranges::find_if(kStatuses, [&](const auto& each) { return state.starts_with(each.first); });
  Refusal refusal{known != std::end(kStatuses) ? known->second : kInternalError,
                  "ERROR: " + field(PG_DIAG_MESSAGE_PRIMARY),
                  {{"Rqlstore-Sqlstate", state}}};
  // A login may have the right, and clients send theirs only when asked.
  if (is_anonymous && state == "42501" && field(PG_DIAG_MESSAGE_PRIMARY).starts_with("permission denied"))
    refusal.status = kUnauthorized;
  if (const std::string position = field(PG_DIAG_INTERNAL_POSITION); !position.empty()) {
    refusal.message += place_in(field(PG_DIAG_INTERNAL_QUERY), std::stoul(position));
    refusal.headers.emplace_back("Rqlstore-Position", position);
  }
  for (const auto& [code, label] :
       {std::pair{PG_DIAG_MESSAGE_DETAIL, "DETAIL"}, {PG_DIAG_MESSAGE_HINT, "HINT"}}) {
    if (!field(code).empty()) refusal.message += fmt::format("\n{}: {}", label, field(code));
  }
  if (refusal.status == kInternalError)
    fprintf(stderr, "rqlstore-server: %s\n", fit_for_header(refusal.message).c_str());
  return refusal;
}

}  // namespace rqlstore::server
