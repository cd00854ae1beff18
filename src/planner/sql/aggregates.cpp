// The aggregates of a Group.
#include <fmt/core.h>

#include "planner/sql/generator.h"
#include "planner/sql/text.h"

namespace rqlstore::planner::sql {

using Function = Aggregate::Function;

Value Generator::aggregate(const Aggregate& aggregate, const std::vector<Value>& inputs) {
  Value result{.form = Form::kNumeric, .sql = "pg_catalog.count(*)::numeric", .kinds = kinds::kTypedNumber};
  if (!aggregate.column && aggregate.distinct) {
    Exports row("");
    row.add_column("1", "one");
    for (const Value& input : inputs) row.add(input, "value");
    result.sql = fmt::format("pg_catalog.count(DISTINCT ROW({}))::numeric", list(row.expressions(), ","));
  }
  if (!aggregate.column) return result;
  const Value& input = inputs[*aggregate.column];
  if (aggregate.function >= Function::kSample) return aggregate_terms(aggregate, input);
  const char* distinct = aggregate.distinct ? "DISTINCT " : "";
  const char* extreme = aggregate.function == Function::kMinimum ? "min" : "max";
  if (aggregate.function == Function::kCount) {
    if (!aggregate.distinct && !input.nullable) return result;
    const std::string counted = input.form == Form::kId     ? input.id
                                : input.form != Form::kPair ? input.sql
                                : aggregate.distinct
                                    ? dialect_.term(input)
                                    : fmt::format("NULLIF({}, TRUE)", dialect_.is_null(input));
    result.sql = fmt::format("pg_catalog.count({}{})::numeric", distinct, counted);
  } else if (aggregate.function == Function::kSum) {
    result.sql = fmt::format("COALESCE(pg_catalog.sum({}{}), 0)", distinct, dialect_.numeric(input));
  } else if (aggregate.function == Function::kAverage) {
    result.sql =
        fmt::format("pg_catalog.trim_scale(pg_catalog.avg({}{}))", distinct, dialect_.numeric(input));
  } else if (input.form == Form::kNumeric) {
    result.sql = fmt::format("pg_catalog.{}({})", extreme, input.sql);
  } else {
    result = {
        Form::kTerm, dialect_.call(fmt::format("rdf_{}", extreme), dialect_.term(input)), {}, input.kinds};
  }
  return result;
}

Value Generator::aggregate_terms(const Aggregate& aggregate, const Value& input) {
  const std::string term = dialect_.exact_term(input);
  const std::string argument = (aggregate.distinct ? "DISTINCT " : "") + term;
  const auto result = [](std::string sql, uint32_t kinds) {
    return Value{Form::kTerm, std::move(sql), {}, kinds};
  };
  switch (aggregate.function) {
    case Function::kTermSum:
      return result(dialect_.call("sparql_sum", argument), kinds::kTypedNumber);
    case Function::kConcatenation:
      return result(dialect_.call("sparql_group_concat", argument + ", " + evaluate(aggregate.separator).sql),
                    kinds::kUntyped);
    case Function::kLastTerm:
      return result(dialect_.call("sparql_max", term), input.kinds);
    case Function::kFirstTerm:
      if (!input.nullable) break;
      // Null sorts before any term.
      return result(fmt::format("CASE WHEN NOT pg_catalog.bool_or({}) THEN {} END", dialect_.is_null(input),
                                dialect_.call("sparql_min", term)),
                    input.kinds);
    default:
      if (input.form == Form::kId)
        return {Form::kId, {}, fmt::format("pg_catalog.min({})", input.id), input.kinds};
  }
  return result(dialect_.call("sparql_min", term), input.kinds);
}

}  // namespace rqlstore::planner::sql
