#include <random>

#include <fmt/format.h>

#include "server/routes/formats.h"
#include "server/routes/routes.h"
#include "types/utf8.h"

// The SPARQL 1.1 Graph Store Protocol.
namespace rqlstore::server {

namespace {

// Absent for the whole dataset, and empty for the default graph.
using Graph = std::optional<std::string>;

Graph graph_of(const Visit& visit) {
  const Graph named = visit.argument("graph");
  const bool is_default = visit.argument("default").has_value();
  if ((named ? 1 : 0) + (is_default ? 1 : 0) + (visit.rest.empty() ? 0 : 1) > 1)
    throw Refusal{kBadRequest, "the request names more than one graph"};
  // Jena writes the default graph so.
  if (is_default || named == "default") return "";
  Graph graph = visit.rest.empty() ? named : visit.url();
  if (graph) written_iri(*graph);
  return graph;
}

std::string new_graph(const Visit& visit) {
  std::random_device random;
  const std::string url = visit.url();
  return fmt::format("{}{}{:08x}{:08x}{:08x}", url, url.ends_with('/') ? "" : "/", random(), random(),
                     random());
}

Refusal no_graph(const std::string& graph) {
  return {kNotFound, fmt::format("the store has no graph <{}>", utf8::excerpt(graph))};
}

bool has_graph(Session& session, const Visit& visit, const Graph& graph) {
  return session.value_of(
             "SELECT ask FROM @.sparql_rows($1::text, NULL, $2) AS t(ask boolean)",
             {graph && !graph->empty() ? fmt::format("ASK {{ GRAPH {} {{}} }}", written_iri(*graph))
                                       : "ASK {}",
              visit.store}) == "t";
}

std::string update(Session& session, const Visit& visit, const std::string& text) {
  return session.value_of("SELECT removed FROM @.sparql_update($1::text, NULL, $2)", {text, visit.store});
}

std::string drop(Session& session, const Visit& visit, const Graph& graph) {
  return update(session, visit,
                !graph           ? "DROP ALL"
                : graph->empty() ? "DROP DEFAULT"
                                 : "DROP SILENT GRAPH " + written_iri(*graph));
}

// Returns how many triples it has added. A large document goes by way of a large object, a block at a time.
int64_t load(Session& session, const Visit& visit, const Graph& graph, const Part& part) {
  if (part.content.size() == 0) return 0;
  const Format* format = format_of_upload(part.type);
  const bool is_large = part.content.size() > Spool::kBlockBytes;
  const std::string object = is_large ? session.value_of("SELECT pg_catalog.lo_create(0)") : "";
  for (uint64_t offset = 0; is_large && offset < part.content.size(); offset += Spool::kBlockBytes)
    session.value_of("SELECT pg_catalog.lo_put($1, $2, $3)",
                     {object, std::to_string(offset), Argument::binary(part.content.block_at(offset))});
  const std::string added = session.value_of(
      fmt::format("SELECT added FROM @.rdf_load_{}($1, $2, $3, $4, $5, $6)", is_large ? "object" : "bytes"),
      {is_large ? Argument(object) : Argument::binary(part.content.whole()), visit.store,
       format != nullptr ? format->name : nullptr, graph && !graph->empty() ? *graph : visit.url(), graph,
       visit.argument("mode")});
  if (is_large) session.value_of("SELECT pg_catalog.lo_unlink($1)", {object});
  return std::stoll(added);
}

Response send(const Visit& visit, const Graph& graph) {
  const Format& format = format_for(visit.request, graph ? Content::kGraph : Content::kDataset);
  std::unique_ptr<Session> session = visit.open(Purpose::kRead);
  if (!has_graph(*session, visit, graph)) throw no_graph(graph.value_or(""));
  session->start("SELECT @.rdf_export($1, 'all', $2, $3)", {format.name, graph, visit.store});
  return response_with_lines(std::move(session), format.type);
}

Response receive(const Visit& visit, Graph graph) {
  bool has_only_triples = !visit.request.parts.empty();
  for (const Part& part : visit.request.parts) {
    const Format* format = format_of_upload(part.type);
    has_only_triples &= format != nullptr && !format->has_graphs;
  }
  // As the protocol has it, triples that are posted to the store itself make a new graph.
  const bool is_named_here = !graph && has_only_triples && visit.request.method == "POST";
  if (is_named_here) graph = new_graph(visit);

  const std::unique_ptr<Session> session = visit.open(Purpose::kWrite);
  // This waits for other writers, so that what is read next stays true.
  update(*session, visit, "");
  const bool existed = has_graph(*session, visit, graph);
  const std::string removed = visit.request.method == "PUT" ? drop(*session, visit, graph) : "0";
  int64_t added = 0;
  for (const Part& part : visit.request.parts) added += load(*session, visit, graph, part);
  if (graph && !graph->empty()) update(*session, visit, "CREATE SILENT GRAPH " + written_iri(*graph));
  Response response = committed(*session, existed ? kOk : kCreated,
                                fmt::format(R"({{"added":{},"removed":{}}})", added, removed));
  if (is_named_here) response.headers.emplace_back("Location", *graph);
  return response;
}

Response remove(const Visit& visit, const Graph& graph) {
  const std::unique_ptr<Session> session = visit.open(Purpose::kWrite);
  if (!has_graph(*session, visit, graph)) throw no_graph(graph.value_or(""));
  return committed(*session, kOk, fmt::format(R"({{"added":0,"removed":{}}})", drop(*session, visit, graph)));
}

}  // namespace

Response serve_graph_store(const Visit& visit) {
  visit.require_method("GET, HEAD, POST, PUT, DELETE");
  const Graph graph = graph_of(visit);
  if (visit.request.only_reads()) return send(visit, graph);
  // A misspelled ?graph must not reach the whole dataset.
  for (const auto& [name, value] : visit.request.arguments) {
    if (!graph && name != "mode")
      throw Refusal{kBadRequest, fmt::format("unknown argument \"{}\"", utf8::excerpt(name))};
  }
  return visit.request.method == "DELETE" ? remove(visit, graph) : receive(visit, graph);
}

}  // namespace rqlstore::server
