// A whole query, and what all parts of the translator share.
#include "planner/rql/translator.h"

#include <fmt/core.h>

#include "parser/limits.h"
#include "parser/rql/parse.h"
#include "planner/rql/placed_views.h"
#include "planner/sql/generate.h"
#include "types/ascii.h"

namespace rqlstore::planner {

Translation translate_rql(const Request& request, Catalog& catalog) {
  const rql::Tree tree = rql::parse(request.query, from_rql::knowledge_of(catalog));
  Schema schema(catalog);
  from_rql::Views views(schema);
  const QueryPtr query = from_rql::Translator(request, schema, views, *tree.root).translate((*tree.root)[0]);
  return sql::generate(from_rql::with_placed_views(query, views, schema), schema, request);
}

namespace from_rql {

QueryPtr Translator::translate(const Node& query) {
  Scope outermost(*this, nullptr);
  if (is_collection_form(query) || is_name(query)) return query_of(collection(query));
  if (is_aggregate(query)) return query_of(aggregate_of_collection(query));
  Value result = value(query);
  if (query.kind == Kind::kParameter && result.expr->type.is_resource()) return query_of(collection(query));
  Collection row;
  if (!result.is_tuple()) return query_of({{}, {result}, {column_name(query)}});
  row.columns = std::move(result.members);
  for (size_t i = 0; i < row.columns.size(); ++i) {
    row.names.push_back(query.kind == Kind::kCall ? column_name(query[i]) : "value");
  }
  return query_of(std::move(row));
}

ExprPtr cell(const Value& value) {
  if (!value.is_tuple()) return value.expr;
  Expr tuple{Op::kTuple, Type::json()};
  for (const Value& member : value.members) tuple.arguments.push_back(cell(member));
  return make_expr(std::move(tuple));
}

QueryPtr query_of(Collection rows) {
  std::vector<Field> fields;
  for (const Value& column : rows.columns) {
    rows.select.outputs.push_back(cell(column));
    fields.push_back({rows.names[fields.size()], rows.select.outputs.back()->type});
  }
  return make_query({std::move(rows.select), std::move(fields)});
}

ExprPtr subquery(Op op, Collection rows, Type type) {
  return make_expr({.op = op, .type = std::move(type), .query = query_of(std::move(rows))});
}

std::string column_name(const Node& expression) {
  const std::string& text = expression.text;
  if (expression.kind == Kind::kClassVariable || expression.kind == Kind::kTypeVariable ||
      expression.kind == Kind::kPropertyVariable) {
    return ascii::lower(text.substr(text.find_first_not_of("$@")));
  }
  const bool is_named = expression.kind == Kind::kName || expression.kind == Kind::kPrefixedName ||
                        expression.kind == Kind::kParameter || expression.kind == Kind::kCall ||
                        expression.kind == Kind::kSqlCall;
  return is_named ? ascii::lower(text) : "value";
}

void require_arguments(const Node& call, size_t least, size_t most) {
  const size_t given = call.children.size();
  if (given < least || given > most) {
    const std::string count = least == most ? std::to_string(least) : fmt::format("{} or {}", least, most);
    throw Error(sqlstate::kUndefinedFunction,
                fmt::format("{} takes {} argument{}, not {}", call.text, count, most == 1 ? "" : "s", given))
        .at(call.offset);
  }
}

void require_width(size_t columns, const Node& node) { planner::require_width(columns, node.offset); }

Error mismatch(const Node& node, std::string message) {
  return Error(sqlstate::kDatatypeMismatch, std::move(message)).at(node.offset);
}

std::string describe(const Value& value) {
  return value.is_tuple() ? fmt::format("a tuple of {}", value.members.size()) : value.expr->type.describe();
}

}  // namespace from_rql
}  // namespace rqlstore::planner
