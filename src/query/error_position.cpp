#include "query/error_position.h"

#include "parser/sql_constant.h"
#include "types/utf8.h"

namespace rqlstore::query {
namespace {

int position_after(std::string_view text) { return static_cast<int>(utf8::count_characters(text)) + 1; }

std::optional<int> position_in_statement(const std::string& query, size_t offset, const Place& place) {
  if (place.statement == nullptr || place.location < 0) return std::nullopt;
  const std::string_view statement = place.statement;
  const auto start = static_cast<size_t>(place.location);
  const auto within = start < statement.size()
                          ? offset_in_sql_constant(statement.substr(start), query, offset)
                          : std::nullopt;
  return within ? std::optional(position_after(statement.substr(0, start + *within))) : std::nullopt;
}

}  // namespace

void raise_in_query(const Error& error, const std::string& query, const Place& place) {
  if (error.offset < 0) throw error;
  const size_t offset = std::min<size_t>(error.offset, query.size());
  if (const auto position = position_in_statement(query, offset, place))
    pg::raise_at(error, *position, nullptr);
  pg::raise_at(error, position_after(std::string_view(query).substr(0, offset)), query.c_str());
}

}  // namespace rqlstore::query
