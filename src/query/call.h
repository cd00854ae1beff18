#pragma once

#include <optional>
#include <string>
#include <vector>

#include "query/language.h"
#include "query/parameters.h"

namespace rqlstore::query {

// Where a query's text is written as a string constant in an SQL statement.
struct Place {
  const char* statement = nullptr;
  int location = -1;
};

// One use of a query function.
struct Call {
  const Language* language = nullptr;
  std::string text;
  // Absent until the statement runs, if they are computed.
  std::optional<Parameters> parameters;
  std::string store;
  Place place = {};
};

// What a query function's name says of it.
struct QueryFunction {
  enum class Form : uint8_t { kJson, kRows, kOther };
  const Language* language;
  Form form;
};
// Absent for any function but ours.
std::optional<QueryFunction> query_function(Oid function);

// The call that is running. `params` is the position of that argument, if it has one.
Call running_call(FunctionCallInfo fcinfo, std::optional<int> params, int store);

}  // namespace rqlstore::query
