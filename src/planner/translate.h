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

// The rewrites that can be turned off, as bits. No answer depends on them.
enum Rewrite : uint32_t {
  kAntiJoins = 1U << 0,
  kKnownConstants = 1U << 1,
  kValueJoins = 1U << 2,
  kSplitJoins = 1U << 3,
  kWideAlternatives = 1U << 4,
  kDistinctCounts = 1U << 5,
  kPushedValues = 1U << 6,
  // These two give SQL that only we can run: see triple_scan.h, and Translation::parameters.
  kTripleScans = 1U << 7,
  kShapes = 1U << 8,
  // These two apply to PostgreSQL's plan.
  kPrunedJoinSearch = 1U << 9,
  kBatches = 1U << 10,
};
// In the order of the bits.
inline constexpr std::string_view kRewriteNames[] = {
    "anti_joins",      "known_constants", "value_joins",  "split_joins", "wide_alternatives",
    "distinct_counts", "pushed_values",   "triple_scans", "shapes",      "pruned_join_search",
    "batches"};
inline constexpr uint32_t kAllRewrites = (1U << std::size(kRewriteNames)) - 1;
inline constexpr uint32_t kPortableRewrites = kAllRewrites & ~(kTripleScans | kShapes);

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
  uint32_t rewrites = kAllRewrites;
};

struct Translation {
  enum class Form : uint8_t { kTable, kBoolean, kGraph };
  // One of the request's, or else a constant of the query. Queries that differ only in those get the same
  // SQL.
  struct Parameter {
    std::string name;
    std::string constant;  // an encoded term
    bool operator==(const Parameter&) const = default;
  };
  std::string sql;                    // one SELECT, formatted for people
  std::vector<Column> columns;        // as the SQL returns them
  std::vector<Parameter> parameters;  // behind $1, $2, ...
  Form form = Form::kTable;
  std::vector<std::string> variables;  // of a SPARQL SELECT, as they are written
};

// These throw Error, with its offset in the query.
Translation translate_rql(const Request& request, Catalog& catalog);
Translation translate_sparql(const Request& request, Catalog& catalog);
Translation translate_rdql(const Request& request, Catalog& catalog);

}  // namespace rqlstore::planner
