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
  // The xsd::ValueKind of a literal with a datatype.
  uint32_t typed_kind = 0;
  // For a plain string, the kinds that its text would do for: a URI, a date, a number.
  uint32_t looks_like = 0;

  bool is_plain_string() const { return !is_resource && !has_language && datatype.empty(); }
};

// A comparison that the caller will apply to a column of the result. The translation may apply it too.
struct OuterCondition {
  enum class Sort : uint8_t { kTerm, kNumber, kText };
  Sort sort;
  size_t column;
  std::string symbol;
  // Holds the other side. For kText there are two conditions: with a resource, and with a literal.
  std::string parameter;
};

struct Request {
  std::string_view query;
  std::map<std::string, ParameterType> parameters;
  // Those given as null, which match nothing.
  std::vector<std::string> null_parameters;
  // Lets `?name` stand for a term of any sort where `parameters` lacks it.
  bool allow_unknown_parameters = false;
  // The columns as the caller wants them, by position. Empty for their natural types. Where a
  // column cannot be had as the wanted type, it keeps its natural one and the caller casts it.
  std::vector<ColumnType> wanted_types;
  std::vector<OuterCondition> outer_conditions;
};

struct Translation {
  enum class Form : uint8_t { kTable, kBoolean, kGraph };
  std::string sql;                      // one SELECT, formatted for people
  std::vector<Column> columns;          // as the SQL returns them
  std::vector<std::string> parameters;  // the names behind $1, $2, ...
  Form form = Form::kTable;
  std::vector<std::string> variables;  // of a SPARQL SELECT, as they are written
};

// These throw Error, with its offset in the query.
Translation translate_rql(const Request& request, Catalog& catalog);
Translation translate_sparql(const Request& request, Catalog& catalog);
Translation translate_rdql(const Request& request, Catalog& catalog);

}  // namespace rqlstore::planner
