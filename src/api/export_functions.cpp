// rdf_export.
#include <fmt/core.h>

#include "api/arguments.h"
#include "export/rdf_writer.h"
#include "pg/row_stream.h"
#include "pg/session.h"
#include "store/relations.h"
#include "types/ascii.h"
#include "types/utf8.h"
#include "types/vocabulary.h"

using namespace rqlstore;

namespace {

enum Argument : uint8_t { kFormat, kPart, kGraph, kStore, kInferred };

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

struct Request {
  RdfFormat format;
  std::string part;
  std::optional<std::string> graph;
  bool with_inferred;
};

Request request_of(FunctionCallInfo fcinfo) {
  Request request{exporting::writable_format(pg::optional_argument(fcinfo, kFormat).value_or("turtle")),
                  ascii::lower(pg::optional_argument(fcinfo, kPart).value_or("all")),
                  api::graph_argument(fcinfo, kGraph), api::flag_argument(fcinfo, kInferred)};
  if (request.part == "all" || request.part == "schema" || request.part == "data") return request;
  throw Error(sqlstate::kInvalidParameterValue,
              fmt::format("unknown part \"{}\"", utf8::excerpt(request.part)))
      .with_hint("The parts are all, schema and data.");
}

// Gives subject, predicate, object, literal and graph.
std::string export_sql(const Request& request, const store::Relations& relations) {
  std::string conditions = request.with_inferred ? "{named property}" : "origin IS NULL";
  std::string graph = exporting::has_graphs(request.format) ? fmt::format("unnest({})", kGraphs) : "0";
  if (request.graph) {
    const Id id = request.graph->empty() ? store::kUnnamedGraph : relations.id_of(*request.graph);
    if (!request.graph->empty() && !relations.has_named_graph(id)) {
      throw Error(sqlstate::kUndefinedObject,
                  fmt::format("the store has no graph <{}>", utf8::excerpt(*request.graph)));
    }
    graph = std::to_string(id);
    conditions += fmt::format(" AND {} = ANY ({})", id, kGraphs);
  } else if (!exporting::has_graphs(request.format) && relations.has_named_graph(std::nullopt)) {
    pg::notice("the store's graphs are merged into one; nquads and trig keep them apart");
  }
  if (request.part != "all") {
    conditions += fmt::format(" AND {} EXISTS (SELECT FROM schema WHERE id = subject)",
                              request.part == "data" ? "NOT" : "");
  }
  // The same triples give the same document, whatever the order in which they were loaded.
  const bool is_grouped = request.format != RdfFormat::kNTriples && request.format != RdfFormat::kNQuads;
  constexpr std::string_view kOrder =
      R"(ORDER BY g COLLATE "C" NULLS FIRST, starts_with(s, '_:'), s COLLATE "C",
      p <> ')" RQLSTORE_RDF R"(type', p COLLATE "C", o COLLATE "C", value)";
  return fmt::format(R"({}
      SELECT * FROM (
          SELECT {{uri subject}}::text AS s, {{uri property}}::text AS p, {{uri object}}::text AS o, value,
                 {{uri nullif(graph, 0)}}::text AS g
          FROM (SELECT *, {} AS graph
                FROM (SELECT subject, property, object, value, graphs, origin FROM {{statements}} s
                      UNION ALL SELECT id, {{id rdf:type}}, class, NULL, graphs, origin FROM {{instances}} i{}) triples
                WHERE {}) quads
          OFFSET 0) terms {})",
                     request.part == "all" ? "" : kSchemaSubjects, graph,
                     request.with_inferred ? " UNION ALL SELECT *, NULL, 'i' FROM {implied} i" : "",
                     conditions, is_grouped ? kOrder : "");
}

class ExportStream : public pg::RowStream {
 public:
  ExportStream(const Request& request, const store::Relations& relations)
      : writer_(exporting::RdfWriter::make(request.format, relations.namespaces())),
        cursor_(relations.open(export_sql(request, relations))) {
    writer_->begin(text_);
  }

  bool next(std::span<NullableDatum> fields) override {
    size_t end = text_.find('\n', start_);
    while (end == std::string::npos) {
      if (is_done_) return false;
      text_.erase(0, std::exchange(start_, 0));
      write_more();
      end = text_.find('\n');
    }
    fields[0] = pg::field(pg::bytes_datum(std::string_view(text_).substr(start_, end - start_)));
    start_ = end + 1;
    return true;
  }
  void close() override { cursor_.close(); }

 private:
  void write_more() {
    const pg::Row* row = cursor_.next();
    is_done_ = row == nullptr;
    if (is_done_) return writer_->end(text_);
    writer_->triple(text_, row->text(0), row->text(1), row->term(row->is_null(2) ? 3 : 2),
                    row->is_null(4) ? "" : row->text(4));
  }

  std::unique_ptr<exporting::RdfWriter> writer_;
  pg::Cursor cursor_;
  std::string text_;
  size_t start_ = 0;  // of the next line
  bool is_done_ = false;
};

}  // namespace

RQLSTORE_FUNCTION(rdf_export) {
  return pg::stream_rows(fcinfo, [fcinfo] {
    const Request request = request_of(fcinfo);
    const store::Store store = store::Store::open(pg::settings::store_name(fcinfo, kStore));
    return std::make_unique<ExportStream>(request, store::Relations(store));
  });
}
