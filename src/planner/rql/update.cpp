#include "planner/rql/update.h"

#include <fmt/core.h>

#include "parser/rql/parse.h"
#include "planner/rql/translator.h"
#include "planner/sql/generate.h"
#include "types/utf8.h"

namespace rqlstore::planner {
namespace {

using from_rql::Kind;
using from_rql::Node;
using from_rql::quoted;
using from_rql::Views;

constexpr size_t kLongestViewName = 1000;

bool uses(Schema& schema, const std::string& definition, const std::string& view) {
  Views views(schema);
  try {
    views.translate(definition);
  } catch (const Error&) {
    // A view that no longer fits the schema must not keep others from being dropped.
    return false;
  }
  return views.is_used(view);
}

void require_droppable(Schema& schema, Views& views, const Node& name) {
  if (!views.definitions().contains(name.text)) {
    throw Error(sqlstate::kUndefinedObject, fmt::format("view {} does not exist", quoted(name)))
        .at(name.offset);
  }
  for (const auto& [other, definition] : views.definitions()) {
    if (other == name.text || !uses(schema, definition, name.text)) continue;
    throw Error(sqlstate::kDependentObjects, fmt::format("cannot drop view {}, because view \"{}\" uses it",
                                                         quoted(name), utf8::excerpt(other)))
        .at(name.offset);
  }
}

std::string checked_definition(Schema& schema, Views& views, std::string_view statement, int start,
                               const Entry* parent) {
  std::string definition = Views::definition_of(statement.substr(start), parent);
  try {
    sql::generate(views.translate(definition), schema, {});
  } catch (Error& error) {
    if (error.offset >= 0) error.offset += start;
    throw;
  }
  return definition;
}

}  // namespace

void from_rql::Translator::require_unused(const Node& name) {
  if (name.text.size() > kLongestViewName || name.text.find(' ') != std::string::npos) {
    throw Error(sqlstate::kInvalidParameterValue,
                fmt::format("a view's name must have no space and at most {} bytes", kLongestViewName))
        .at(name.offset);
  }
  const bool is_view = views_.definitions().contains(name.text);
  if (!is_view && !names_.builtin_collection(name) && !names_.find(name, Hierarchy::kClass)) return;
  throw Error(
      sqlstate::kDuplicateObject,
      fmt::format("{} {} already exists", is_view ? "view" : "a class or property named", quoted(name)))
      .at(name.offset);
}

const Entry* from_rql::Translator::parent_named(const Node& name) {
  const Entry* parent = names_.find(name, Hierarchy::kClass);
  return parent != nullptr ? parent : throw names_.unknown(name);
}

RqlUpdate translate_rql_update(const Request& request, Catalog& catalog) {
  const rql::Tree tree = rql::parse_update(request.query, from_rql::knowledge_of(catalog));
  const Node& statement = (*tree.root)[0];
  Schema schema(catalog);
  Views views(schema);
  from_rql::Translator translator(request, schema, views, *tree.root);
  RqlUpdate update;
  if (statement.kind == Kind::kChange) {
    Request as_terms = request;
    as_terms.wanted_types.assign(RqlUpdate::kColumns, ColumnType::kTerm);
    update.change = sql::generate(translator.translate_change(statement), schema, as_terms);
    return update;
  }
  update.view = statement[0].text;
  if (statement.kind == Kind::kDropView) {
    require_droppable(schema, views, statement[0]);
  } else {
    translator.require_unused(statement[0]);
    for (const Node& node : tree.nodes()) {
      if (node.kind == Kind::kSqlCall && !update.sql_call_offset) update.sql_call_offset = node.offset;
    }
    update.view_query =
        checked_definition(schema, views, request.query, statement.offset,
                           statement.children.size() > 2 ? translator.parent_named(statement[2]) : nullptr);
  }
  return update;
}

}  // namespace rqlstore::planner
