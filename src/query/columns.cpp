#include "query/columns.h"

#include <fmt/core.h>

#include "pg/extension.h"
#include "pg/sql.h"

extern "C" {
#include <catalog/pg_type.h>
#include <parser/parse_coerce.h>
#include <utils/builtins.h>
#include <utils/lsyscache.h>
#include <utils/ruleutils.h>
}

namespace rqlstore::query {
namespace {

using planner::ColumnType;

ColumnType wanted_type(Oid declared) {
  const Oid type = pg::call([declared] { return getBaseType(declared); });
  if (type == pg::extension().uri_type) return ColumnType::kUri;
  if (type == pg::extension().term_type || type == pg::extension().literal_type) return ColumnType::kTerm;
  switch (type) {
    case INT2OID:
    case INT4OID:
    case INT8OID:
    case NUMERICOID:
      return ColumnType::kNumeric;
    case FLOAT4OID:
    case FLOAT8OID:
      return ColumnType::kDouble;
    case BOOLOID:
      return ColumnType::kBoolean;
    case DATEOID:
      return ColumnType::kDate;
    case TIMESTAMPOID:
    case TIMESTAMPTZOID:
      return ColumnType::kTimestamp;
    case JSONOID:
    case JSONBOID:
      return ColumnType::kJson;
    default:
      return ColumnType::kText;
  }
}

std::string type_name(Oid type) {
  return pg::call([type] { return format_type_be(type); });
}

Error misfit(std::string message, const std::vector<planner::Column>& natural) {
  return Error(sqlstate::kDatatypeMismatch, std::move(message))
      .with_hint(fmt::format("Write AS t({}).", column_list(natural)));
}

// The suffix that turns a value of one type into the declared one.
std::string cast_to(const DeclaredColumn& column, Oid from) {
  std::string cast;
  if (column.type != from || column.modifier >= 0) {
    cast = std::string("::") + pg::call([&] {
             return format_type_extended(column.type, column.modifier,
                                         FORMAT_TYPE_TYPEMOD_GIVEN | FORMAT_TYPE_FORCE_QUALIFY);
           });
  }
  if (column.collation != InvalidOid &&
      column.collation != pg::call([&] { return get_typcollation(column.type); })) {
    cast += std::string(" COLLATE ") + pg::call([&] { return generate_collation_name(column.collation); });
  }
  return cast;
}

}  // namespace

Oid sql_type(ColumnType type) {
  switch (type) {
    case ColumnType::kUri:
      return pg::extension().uri_type;
    case ColumnType::kTerm:
      return pg::extension().term_type;
    case ColumnType::kNumeric:
      return NUMERICOID;
    case ColumnType::kDouble:
      return FLOAT8OID;
    case ColumnType::kBoolean:
      return BOOLOID;
    case ColumnType::kDate:
      return DATEOID;
    case ColumnType::kTimestamp:
      return TIMESTAMPTZOID;
    case ColumnType::kJson:
      return JSONBOID;
    case ColumnType::kTerms:
      return pg::call([type = pg::extension().term_type] { return get_array_type(type); });
    default:
      return TEXTOID;
  }
}

std::string column_list(const std::vector<planner::Column>& columns) {
  std::string list;
  for (const planner::Column& column : columns)
    list += fmt::format("{}{} {}", list.empty() ? "" : ", ", pg::quote_name(column.name),
                        type_name(sql_type(column.type)));
  return list;
}

std::vector<ColumnType> wanted_types(const DeclaredColumns& declared) {
  std::vector<ColumnType> types;
  types.reserve(declared.size());
  for (const DeclaredColumn& column : declared) types.push_back(wanted_type(column.type));
  return types;
}

std::string with_declared_columns(const planner::Translation& translation, const DeclaredColumns& declared,
                                  const std::function<std::vector<planner::Column>()>& natural) {
  const size_t count = translation.columns.size();
  if (declared.size() != count) {
    throw misfit(fmt::format("the query has {} column{}, but the column list has {}", count,
                             count == 1 ? "" : "s", declared.size()),
                 natural());
  }
  std::string list;
  bool has_cast = false;
  for (size_t i = 0; i < count; ++i) {
    const planner::Column& column = translation.columns[i];
    const Oid type = sql_type(column.type);
    if (!pg::call([&] { return can_coerce_type(1, &type, &declared[i].type, COERCION_EXPLICIT); })) {
      throw misfit(fmt::format("column {} of the query (\"{}\") is {}, and cannot be read as {}", i + 1,
                               column.name, type_name(type), type_name(declared[i].type)),
                   natural());
    }
    const std::string cast = cast_to(declared[i], type);
    has_cast |= !cast.empty();
    list += fmt::format("{}answer.{}{}", i == 0 ? "" : ", ", pg::quote_name(column.name), cast);
  }
  return has_cast ? fmt::format("SELECT {} FROM ({}) AS answer", list, translation.sql) : translation.sql;
}

}  // namespace rqlstore::query
