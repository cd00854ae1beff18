// sql:function(...), whose types PostgreSQL decides.
#include <fmt/core.h>

#include "planner/rql/translator.h"
#include "planner/sql/text.h"

namespace rqlstore::planner::from_rql {
namespace {

constexpr size_t kMostArguments = 100;
constexpr size_t kLongestInteger = 9;

constexpr std::pair<std::string_view, uint32_t> kResultKinds[] = {
    {"smallint", xsd::kTypedInteger},
    {"integer", xsd::kTypedInteger},
    {"bigint", xsd::kTypedInteger},
    {"numeric", xsd::kTypedInteger | xsd::kTypedDecimal},
    {"real", xsd::kTypedDouble},
    {"double precision", xsd::kTypedDouble},
    {"boolean", xsd::kTypedBoolean},
    {"date", xsd::kTypedDate},
    {"timestamp with time zone", xsd::kTypedDateTime},
    {"timestamp without time zone", xsd::kTypedDateTime},
};

// The ways to pass the arguments, in the order in which they are tried.
enum class Attempt : uint8_t { kNatural, kLoose, kAsText, kAsNumbers, kAsTerms };

Type result_type(const std::string& name) {
  if (name == "json" || name == "jsonb") return Type::json();
  if (name.ends_with("rdf_uri")) return Type::resource();
  if (name.ends_with("rdf_literal")) return {kinds::kLiteral};
  if (name.ends_with("rdf_term")) return {};
  for (const auto& [sql_type, kinds] : kResultKinds) {
    if (sql_type == name) return Type::certain(kinds);
  }
  return Type::text();
}

SqlCall::Argument passed_as(const Expr& argument, Attempt attempt, const std::string& extension_schema) {
  const bool is_written = argument.op == Op::kConstant;
  const uint32_t kinds = argument.type.kinds_as_read();
  const ColumnType type = argument.type.column_type();
  if (type == ColumnType::kJson) return {type, "pg_catalog.jsonb"};
  if (attempt == Attempt::kAsTerms) return {ColumnType::kTerm, extension_schema + ".rdf_term"};
  if (attempt == Attempt::kAsText && !is_written) return {ColumnType::kText, "pg_catalog.text"};
  if (attempt == Attempt::kAsNumbers && !is_written && type == ColumnType::kText)
    return {ColumnType::kNumeric, "numeric"};
  if (argument.call && type == ColumnType::kText && argument.type.is_certain)
    return {type, argument.call->result_type};
  switch (type) {
    case ColumnType::kNumeric: {
      const bool is_small =
          is_written && kinds == xsd::kTypedInteger && decode(argument.text).text.size() <= kLongestInteger;
      const bool may_be_whole =
          attempt != Attempt::kNatural && !is_written && (kinds & xsd::kTypedInteger) != 0;
      return {type, is_small || may_be_whole ? "integer" : "numeric"};
    }
    case ColumnType::kDouble:
      return attempt == Attempt::kAsNumbers ? SqlCall::Argument{ColumnType::kNumeric, "numeric"}
                                            : SqlCall::Argument{type, "double precision"};
    case ColumnType::kBoolean:
      return {type, "boolean"};
    case ColumnType::kDate:
      return {type, "pg_catalog.date"};
    case ColumnType::kTimestamp:
      return {type, "timestamp with time zone"};
    default:
      return {ColumnType::kText, is_written && attempt != Attempt::kNatural ? "" : "pg_catalog.text"};
  }
}

std::string function_name(const Node& call) {
  if (!call.qualifier.empty())
    return sql::quote_identifier(call.qualifier) + "." + sql::quote_identifier(call.text);
  const bool is_syntax =
      call.text == "coalesce" || call.text == "nullif" || call.text == "greatest" || call.text == "least";
  return is_syntax ? call.text : sql::quote_identifier(call.text);
}

}  // namespace

ExprPtr Translator::sql_call(const Node& node) {
  if (node.distinct)
    throw Error(sqlstate::kSyntaxError, "only an aggregate can take distinct").at(node.offset);
  if (node.children.size() > kMostArguments) {
    throw Error(sqlstate::kProgramLimitExceeded,
                fmt::format("an SQL function takes at most {} arguments", kMostArguments))
        .at(node.offset);
  }
  Expr result{Op::kSqlCall};
  for (const Node* argument : node.children) result.arguments.push_back(cell(value(*argument)));
  for (Attempt attempt :
       {Attempt::kNatural, Attempt::kLoose, Attempt::kAsText, Attempt::kAsNumbers, Attempt::kAsTerms}) {
    SqlCall call{function_name(node), {}, {}};
    std::vector<std::string> nulls;
    for (const ExprPtr& argument : result.arguments) {
      call.arguments.push_back(passed_as(*argument, attempt, schema_.catalog().extension_schema()));
      const std::string& type = call.arguments.back().sql_type;
      nulls.push_back(type.empty() ? "NULL" : "NULL::" + type);
    }
    const auto type =
        schema_.catalog().sql_type_of(fmt::format("{}({})", call.function, sql::join(nulls, ", ")));
    if (!type) continue;
    call.result_type = *type;
    result.type = result_type(*type);
    result.call = std::make_shared<const SqlCall>(std::move(call));
    return make_expr(std::move(result));
  }
  std::vector<std::string> sorts;
  sorts.reserve(result.arguments.size());
  for (const ExprPtr& argument : result.arguments) sorts.push_back(argument->type.describe());
  throw Error(sqlstate::kUndefinedFunction,
              fmt::format("no SQL function {} takes {}", quoted(node),
                          sorts.empty() ? "no arguments" : sql::join(sorts, ", ")))
      .at(node.offset);
}

}  // namespace rqlstore::planner::from_rql
