#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "planner/catalog.h"

namespace rqlstore::planner {

enum class ColumnType : uint8_t { kUri, kTerm, kText, kNumeric, kDouble, kBoolean, kDate, kTimestamp, kJson };

struct Column {
  std::string name;  // unique in the result, and at most 63 bytes
  ColumnType type = ColumnType::kText;
};

// What the planner may know of a parameter. Its value reaches the SQL as an rdf_term.
struct ParameterType {
  bool is_resource = false;
  std::string datatype;
  bool has_language = false;
};

struct Request {
  std::string_view query;
  std::map<std::string, ParameterType> parameters;
  // Lets `?name` stand for a term of any sort where `parameters` lacks it.
  bool allow_unknown_parameters = false;
  // The columns as the caller wants them, by position. Empty for their natural types. Where a
  // column cannot be had as the wanted type, it keeps its natural one and the caller casts it.
  std::vector<ColumnType> wanted_types;
};

struct Translation {
  std::string sql;                      // one SELECT, formatted for people
  std::vector<Column> columns;          // as the SQL returns them
  std::vector<std::string> parameters;  // the names behind $1, $2, ...
};

// Throws Error, with its offset in the query.
Translation translate_rql(const Request& request, Catalog& catalog);

}  // namespace rqlstore::planner
