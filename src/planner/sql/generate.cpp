// The outermost SELECT: the names and types of its columns.
#include "planner/sql/generate.h"

#include <fmt/core.h>

#include <set>

#include "parser/limits.h"
#include "planner/federation/split.h"
#include "planner/outer_conditions.h"
#include "planner/parameter_uses.h"
#include "planner/rewrite/rewrite.h"
#include "planner/sql/generator.h"
#include "planner/sql/text.h"
#include "types/error.h"
#include "types/utf8.h"

namespace rqlstore::planner::sql {
namespace {

constexpr size_t kLongestName = 63;

std::vector<std::string> unique_names(const std::vector<Field>& fields) {
  std::vector<std::string> names;
  std::set<std::string> taken;
  for (const Field& field : fields) {
    std::string name(utf8::truncate(field.name, kLongestName));
    for (int copy = 2; !taken.insert(name).second; ++copy) {
      const std::string suffix = fmt::format("_{}", copy);
      name = std::string(utf8::truncate(field.name, kLongestName - suffix.size())) + suffix;
    }
    names.push_back(std::move(name));
  }
  return names;
}

ColumnType granted_type(const Type& type, ColumnType wanted) {
  const ColumnType natural = type.column_type();
  const auto if_readable = [&](uint32_t as_kinds) {
    const bool never_is =
        type.is_resource() || (type.is_certain && common_domains(type.kinds, as_kinds) == 0);
    return never_is ? natural : wanted;
  };
  if (type.is_json || type.is_list) return natural;
  switch (wanted) {
    case ColumnType::kUri:
      return type.is_resource() || type.is_literal() ? natural : ColumnType::kTerm;
    case ColumnType::kNumeric:
    case ColumnType::kDouble:
      return if_readable(kinds::kTypedNumber);
    case ColumnType::kBoolean:
      return if_readable(xsd::kTypedBoolean);
    case ColumnType::kDate:
    case ColumnType::kTimestamp:
      return if_readable(xsd::kTypedDate);
    default:
      return wanted;
  }
}

}  // namespace

Translation Generator::statement(const Query& query) {
  const std::vector<ColumnType>& wanted_types = request_.wanted_types;
  Translation translation;
  std::vector<ColumnType> types;
  for (std::string& name : unique_names(query.fields)) {
    const size_t position = types.size();
    const Type& type = query.fields[position].type;
    const bool is_wanted = position < wanted_types.size();
    types.push_back(is_wanted ? granted_type(type, wanted_types[position]) : type.column_type());
    exact_json_ |= is_wanted && type.is_json && wanted_types[position] == ColumnType::kTerm;
    translation.columns.push_back({std::move(name), types.back()});
  }
  const Rows rows = rows_of(query, Use::kShown);
  const std::string select = rows.block.render(shown_columns(query, rows, types));
  translation.sql =
      lay_out(fragment_definitions_.empty()
                  ? select
                  : fmt::format("WITH {}{}{}", list(fragment_definitions_, ","), new_line(), select));
  check_size(translation.sql);
  translation.parameters = parameters_;
  translation.remarks = schema_.remarks();
  translation.skips_named_graphs = skips_named_graphs_;
  return translation;
}

std::vector<std::string> Generator::shown_columns(const Query& query, const Rows& rows,
                                                  const std::vector<ColumnType>& types) {
  std::vector<std::string> columns;
  for (const std::string& name : unique_names(query.fields)) {
    const size_t position = columns.size();
    const Value& value = rows.values[position];
    const std::string sql = types[position] == ColumnType::kJson
                                ? dialect_.json(value, query.fields[position].type.column_type())
                                : dialect_.as(types[position], value);
    columns.push_back(fmt::format("{} AS {}", sql, quote_identifier(name)));
  }
  return columns;
}

std::string Generator::new_alias(std::string_view name) {
  schema_.catalog().check_interrupts();
  require_few_tables(++aliases_);
  return numbered_name(name, aliases_);
}

void Generator::check_size(const std::string& sql) {
  if (++evaluations_ % 1024 == 0) schema_.catalog().check_interrupts();
  if (sql.size() > limits::kSqlBytes || evaluations_ > limits::kSqlBytes / 16) {
    throw Error(sqlstate::kStatementTooComplex,
                fmt::format("query needs more than {} MB of SQL", limits::kSqlBytes >> 20));
  }
}

Translation generate(const QueryPtr& query, Schema& schema, const Request& request) {
  check_parameter_uses(*query, request, schema);
  const QueryPtr whole = with_outer_conditions(query, request);
  if (schema.catalog().members() == nullptr)
    return Generator(schema, request).statement(*rewrite::rewritten(whole, schema, request.rewrites));
  Request of_union = request;
  of_union.rewrites &= ~federation::kLocalRewrites;
  return Generator(schema, of_union).statement(*federation::split(whole, schema, request.rewrites));
}

}  // namespace rqlstore::planner::sql
