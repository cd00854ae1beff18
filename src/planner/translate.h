#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "planner/catalog.h"
#include "types/xsd.h"

namespace rqlstore::planner {

enum class ColumnType : uint8_t {
  kUri,
  kTerm,
  kText,
  kNumeric,
  kDouble,
  kBoolean,
  kDate,
  kTimestamp,
  kJson,
  kTerms
};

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

  // For an array: the kinds of its members, and a power of four near their number. The fields above then say
  // what holds for all members, but `has_language` and `datatype` what holds for any.
  uint32_t member_kinds = 0;
  size_t rough_length = 0;
  bool is_empty_list = false;

  bool is_list() const { return rough_length > 0; }
  bool is_plain_string() const {
    return !is_resource && !has_language && datatype.empty() && (member_kinds & xsd::kResource) == 0;
  }
};

// A comparison that the caller will apply to a column of the result. The translation may apply it too.
struct OuterCondition {
  // What the column is read as. kStart is text that starts with the other side.
  enum class Sort : uint8_t { kTerm, kText, kStart, kNumber, kDay, kInstant };
  Sort sort;
  size_t column;
  std::string symbol;
  // The parameters that hold the other side as a literal and as a resource. Empty for what it cannot be.
  std::string literal;
  std::string resource;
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
  // These apply to PostgreSQL's plan.
  kPrunedJoinSearch = 1U << 9,
  kBatches = 1U << 10,
  kProbes = 1U << 11,
};
// In the order of the bits.
inline constexpr std::string_view kRewriteNames[] = {
    "anti_joins",      "known_constants", "value_joins",  "split_joins", "wide_alternatives",
    "distinct_counts", "pushed_values",   "triple_scans", "shapes",      "pruned_join_search",
    "batches",         "probes"};
inline constexpr uint32_t kAllRewrites = (1U << std::size(kRewriteNames)) - 1;
inline constexpr uint32_t kPortableRewrites = kAllRewrites & ~(kTripleScans | kShapes);

// What the SPARQL protocol says beside a query's text.
struct ProtocolOptions {
  std::string base;
  // If there are any, they replace FROM and USING.
  std::vector<std::string> default_graphs;
  std::vector<std::string> named_graphs;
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
  uint32_t rewrites = kAllRewrites;
  ProtocolOptions protocol;
};

// What a query's author should hear, though it is no error.
struct Remark {
  std::string message;
  std::string hint;

  bool operator==(const Remark&) const = default;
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
  bool has_variables = false;
  std::vector<Remark> remarks;
  // Whether it reads a default graph that leaves the store's named graphs out.
  bool skips_named_graphs = false;
};

// These throw Error, with its offset in the query.
Translation translate_rql(const Request& request, Catalog& catalog);
Translation translate_sparql(const Request& request, Catalog& catalog);
Translation translate_rdql(const Request& request, Catalog& catalog);
// The triples that an RDQL query matches, as CONSTRUCT gives them.
Translation translate_rdql_matches(const Request& request, Catalog& catalog);
// The query is the text of a ClassTable.
Translation translate_class_table(const Request& request, Catalog& catalog);

}  // namespace rqlstore::planner
