#include "store/read/export.h"

#include <fmt/core.h>

#include "pg/files.h"
#include "pg/memory.h"
#include "pg/session.h"
#include "types/utf8.h"
#include "types/vocabulary.h"

namespace rqlstore::store {
namespace {

using Part = ExportRequest::Part;

// The subjects of the schema: classes, properties, ontologies, OWL's axioms, and the blank nodes they lead
// to.
constexpr std::string_view kSchemaSubjects = R"(
    WITH RECURSIVE schema (id) AS (
        SELECT id FROM {classes} UNION SELECT id FROM {properties}
        UNION SELECT id FROM {instances owl:Ontology} i
        UNION SELECT id FROM {instances owl:AllDisjointClasses} i
        UNION SELECT id FROM {instances owl:AllDisjointProperties} i
        UNION SELECT subject FROM {statements owl:annotatedSource} s
              WHERE object IN (SELECT id FROM {classes} UNION ALL SELECT id FROM {properties})
        UNION SELECT s.object FROM schema, {about schema.id} s WHERE starts_with({uri s.object}::text, '_:')))";

// An inferred triple counts as in the unnamed graph.
constexpr std::string_view kGraphs = "coalesce(CASE WHEN origin IS NULL THEN graphs END, ARRAY[0::bigint])";

// Gives subject, predicate, object, literal and graph.
std::string export_sql(const ExportRequest& request, const Relations& relations) {
  check_graphs(request, [&](const auto& name) {
    return relations.has_named_graph(name ? std::optional(relations.id_of(*name)) : std::nullopt);
  });
  std::string conditions = request.with_inferred ? "{named property}" : "origin IS NULL";
  std::string graph = exporting::has_graphs(request.format) ? fmt::format("unnest({})", kGraphs) : "0";
  if (request.graph) {
    const Id id = request.graph->empty() ? kUnnamedGraph : relations.id_of(*request.graph);
    graph = std::to_string(id);
    conditions += fmt::format(" AND {} = ANY ({})", id, kGraphs);
  }
  if (request.part != Part::kAll) {
    conditions += fmt::format(" AND {} EXISTS (SELECT FROM schema WHERE id = subject)",
                              request.part == Part::kData ? "NOT" : "");
  }

  return fmt::format(R"({}
      SELECT * FROM (
          SELECT {{uri subject}}::text AS s, {{uri property}}::text AS p, {{uri object}}::text AS o, value,
                 {{uri nullif(graph, 0)}}::text AS g
          FROM (SELECT *, {} AS graph
                FROM (SELECT subject, property, object, value, graphs, origin FROM {{statements}} s
                      UNION ALL SELECT id, {{id rdf:type}}, class, NULL, graphs, origin FROM {{instances}} i{}) triples
                WHERE {}) quads
          OFFSET 0) terms {})",
                     request.part == Part::kAll ? "" : kSchemaSubjects, graph,
                     request.with_inferred ? " UNION ALL SELECT *, NULL, 'i' FROM {implied} i" : "",
                     conditions, export_order(request.format));
}

}  // namespace

void check_graphs(const ExportRequest& request,
                  const std::function<bool(const std::optional<std::string>&)>& has_graph) {
  if (request.graph && !request.graph->empty() && !has_graph(request.graph))
    throw Error(sqlstate::kUndefinedObject,
                fmt::format("the store has no graph <{}>", utf8::excerpt(*request.graph)));
  if (!request.graph && !exporting::has_graphs(request.format) && has_graph(std::nullopt))
    pg::notice("the store's graphs are merged into one; nquads and trig keep them apart");
}

// The same triples give the same document, whatever the order in which they were loaded.
std::string export_order(RdfFormat format) {
  if (format == RdfFormat::kNTriples || format == RdfFormat::kNQuads) return "";
  return fmt::format(R"(ORDER BY g COLLATE "C" NULLS FIRST, {})", exporting::kReadableOrder);
}

std::unique_ptr<exporting::RdfWriter> new_writer(RdfFormat format,
                                                 std::map<std::string, std::string> namespaces) {
  return exporting::RdfWriter::make(format, {std::move(namespaces), pg::open_scratch, pg::check_interrupts});
}

Export::Export(const Relations& relations, const ExportRequest& request)
    : writer_(new_writer(request.format, relations.namespaces())),
      cursor_(relations.open(export_sql(request, relations))) {}

std::optional<std::string_view> Export::next_line() {
  size_t end = text_.find('\n', start_);
  if (end == std::string::npos) text_.erase(0, std::exchange(start_, 0));
  for (std::optional<pg::ScratchMemory> row_memory; end == std::string::npos; row_memory->reset()) {
    if (is_done_) return std::nullopt;
    if (!row_memory) row_memory.emplace();
    const size_t searched = text_.size();
    write_more();
    end = text_.find('\n', searched);
  }
  const size_t start = std::exchange(start_, end + 1);
  return std::string_view(text_).substr(start, end - start);
}

void Export::write_more() {
  const pg::Row* row = has_rows_ ? cursor_.next() : nullptr;
  has_rows_ = row != nullptr;
  if (!has_rows_) return void(is_done_ = !writer_->finish(text_));
  writer_->triple(text_, row->text(0), row->text(1), row->term(row->is_null(2) ? 3 : 2),
                  row->is_null(4) ? "" : row->text(4));
}

}  // namespace rqlstore::store
