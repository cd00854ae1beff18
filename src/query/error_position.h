#pragma once

#include <optional>
#include <string>

#include "query/call.h"

namespace rqlstore::query {

// Raises an error that has an offset into `query`, so that psql's caret points there: within the statement
// if the query is written in it, and otherwise within the query, shown by itself.
[[noreturn]] void raise_in_query(const Error& error, const std::string& query, const Place& place);

// Runs `body`, whose errors have offsets into the call's text.
template <typename Body>
auto with_error_position(const Call& call, Body body) {
  std::optional<Error> failure;
  try {
    return body();
  } catch (Error& error) {
    failure = std::move(error);
  }
  raise_in_query(*failure, call.text, call.place);
}

}  // namespace rqlstore::query
