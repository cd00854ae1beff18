#include "query/union_triples.h"

#include <fmt/format.h>

#include "pg/extension.h"
#include "pg/sql.h"
#include "planner/quads.h"
#include "query/statement.h"
#include "types/vocabulary.h"
#include "unions/union_catalog.h"

namespace rqlstore::query {

namespace {

using planner::ColumnType;
using planner::Quads;
using Part = store::ExportRequest::Part;

// As store/read/export.cpp has them. {0} is the extension's schema, {1} the union's name and {2} all its
// triples.
constexpr std::string_view kSchemaSubjects = R"(
  WITH RECURSIVE triples AS MATERIALIZED (
    SELECT subject::text AS s, predicate::text AS p, {0}.rdf_as_uri(object)::text AS o FROM ({2}) AS t),
  entries AS (SELECT id FROM {0}.rdf_union_entries(true, {1}) UNION SELECT id FROM {0}.rdf_union_entries(false, {1})),
  schema (id) AS (
    TABLE entries
    UNION SELECT s FROM triples WHERE p = ')" RQLSTORE_RDF R"(type'
      AND o IN (')" RQLSTORE_OWL "Ontology', '" RQLSTORE_OWL "AllDisjointClasses', '" RQLSTORE_OWL
                                             R"(AllDisjointProperties')
    UNION SELECT s FROM triples WHERE p = ')" RQLSTORE_OWL R"(annotatedSource' AND o IN (TABLE entries)
    UNION SELECT o FROM schema JOIN triples ON s = id WHERE starts_with(o, '_:')))";

Statement quads_statement(const store::Store& store, const store::Pattern& pattern,
                          Quads::Graphs if_any_graph) {
  const Quads quads{!pattern.graph || if_any_graph == Quads::Graphs::kListed ? if_any_graph
                    : pattern.graph->empty()                                 ? Quads::Graphs::kUnnamed
                                                                             : Quads::Graphs::kNamed,
                    pattern.with_inferred, pattern.by_value};
  Parameters parameters;
  for (const auto& [name, term] : {std::pair("subject", pattern.subject),
                                   {"predicate", pattern.predicate},
                                   {"object", pattern.object},
                                   {"graph", pattern.graph}}) {
    if (term && !term->empty()) parameters[name] = {{*term}};
  }
  const Call call{&language_named("rdf_quads"), quads.text(), std::move(parameters), store.name()};
  return statement_of(
      call,
      translate(call, store,
                {.wanted_types = {ColumnType::kUri, ColumnType::kUri, ColumnType::kTerm, ColumnType::kUri}}));
}

pg::Cursor open(const store::Store& store, const Statement& statement) {
  return open_cursor(store, [&](Inheritance) { return statement; });
}

}  // namespace

pg::Cursor match_in_union(const store::Store& store, const store::Pattern& pattern) {
  return open(store, quads_statement(store, pattern, Quads::Graphs::kMerged));
}

bool has_graph(const store::Store& store, const std::optional<std::string>& graph) {
  pg::Cursor listed = open(store, quads_statement(store, {{}, {}, {}, graph}, Quads::Graphs::kListed));
  const bool is_found = listed.next() != nullptr;
  listed.close();
  return is_found;
}

store::Export export_union(const store::Store& store, const store::ExportRequest& request) {
  store::check_graphs(request,
                      [&](const std::optional<std::string>& graph) { return has_graph(store, graph); });
  const std::string& ours = pg::extension().quoted_schema;
  std::string with;
  std::string condition;
  if (request.part != Part::kAll) {
    with = fmt::format(kSchemaSubjects, ours, pg::quote_text(store.name()),
                       quads_statement(store, {}, Quads::Graphs::kMerged).sql);
    condition = fmt::format("WHERE {} EXISTS (SELECT FROM schema WHERE id = s)",
                            request.part == Part::kData ? "NOT" : "");
  }
  Statement statement =
      quads_statement(store, {{}, {}, {}, request.graph, request.with_inferred},
                      exporting::has_graphs(request.format) ? Quads::Graphs::kEach : Quads::Graphs::kMerged);
  statement.sql = fmt::format(R"({1}
    SELECT * FROM (SELECT subject::text AS s, predicate::text AS p, {0}.rdf_as_uri(object)::text AS o, object AS value, graph::text AS g
                   FROM ({2}) AS quads OFFSET 0) AS terms {3} {4})",
                              ours, with, statement.sql, condition, store::export_order(request.format));
  return {store::new_writer(request.format, unions::namespaces_of(store)), open(store, statement)};
}

}  // namespace rqlstore::query
