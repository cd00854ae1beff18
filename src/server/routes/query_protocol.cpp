#include <fmt/format.h>

#include "server/http/text.h"
#include "server/routes/formats.h"
#include "server/routes/routes.h"
#include "types/ascii.h"

// The SPARQL 1.1 Protocol, for each of the three languages, and the service description.
namespace rqlstore::server {

namespace {

// The store is read, so that one that is missing or hidden is not described.
constexpr const char* kDescription = R"(
    PREFIX sd: <http://www.w3.org/ns/sparql-service-description#> PREFIX f: <http://www.w3.org/ns/formats/>
    CONSTRUCT {
      ?endpoint a sd:Service ; sd:endpoint ?endpoint ; sd:supportedLanguage sd:SPARQL11Query, sd:SPARQL11Update ;
        sd:feature sd:BasicFederatedQuery, sd:EmptyGraphs ; sd:propertyFeature <http://jena.apache.org/text#query> ;
        sd:resultFormat f:SPARQL_Results_JSON, f:SPARQL_Results_XML, f:SPARQL_Results_CSV, f:SPARQL_Results_TSV,
                        f:Turtle, f:N-Triples, f:RDF_XML, f:TriG, f:N-Quads, f:JSON-LD, f:N3 ;
        sd:inputFormat f:Turtle, f:N-Triples, f:RDF_XML, f:TriG, f:N-Quads, f:JSON-LD, f:N3 ;
        sd:defaultDataset [ a sd:Dataset ; sd:defaultGraph [ a sd:Graph ] ] .
    } WHERE {})";

// The first keyword after the prologue tells. The database finds any fault.
Content content_of(std::string_view query) {
  const auto skip_past = [&query](std::string_view marks) {
    query.remove_prefix(std::min(query.find_first_of(marks), query.size() - 1) + 1);
  };
  for (bool is_in_declaration = false; !(query = trimmed(query)).empty();) {
    const std::string word = ascii::lower(query.substr(0, sizeof "construct"));
    if (query[0] == '#' || query[0] == '<') {
      is_in_declaration &= query[0] == '#';
      skip_past(query[0] == '#' ? "\r\n" : ">");
    } else if (is_in_declaration || word.starts_with("prefix") || word.starts_with("base") ||
               (query[0] & 0x80) != 0) {
      is_in_declaration |= (query[0] & 0x80) == 0;
      query.remove_prefix(1);
    } else {
      if (!word.starts_with("construct"))
        return word.starts_with("describe") ? Content::kGraph : Content::kTable;
      // Only a template with GRAPH has braces inside it.
      return query.find('{', query.find('{') + 1) < query.find('}') ? Content::kDataset : Content::kGraph;
    }
  }
  return Content::kTable;
}

// Adds the body to the arguments.
void read_body(const Visit& visit) {
  Request& request = visit.request;
  const std::string_view header = request.header("content-type");
  const std::string type = media_type_of(header);
  const std::string charset = parameter_of(header, "charset");
  const bool is_form = type == "application/x-www-form-urlencoded";
  const auto is_text_of = [&](const char* what) {
    return type == fmt::format("application/sparql-{}", what) ||
           type == fmt::format("application/{}-{}", visit.service, what);
  };
  if (!is_form && !is_text_of("query") && !is_text_of("update"))
    throw Refusal{
        kUnsupportedType,
        "the body must be application/sparql-query, application/sparql-update or a URL-encoded form"};
  if (!is_form && !charset.empty() && charset != "utf-8" && charset != "utf8")
    throw Refusal{kUnsupportedType, "the body must be in UTF-8"};
  std::string body = request.parts.at(0).content.whole();
  if (!is_form)
    return void(request.arguments.emplace_back(is_text_of("query") ? "query" : "update", std::move(body)));
  for (auto& field : read_form(body)) request.arguments.push_back(std::move(field));
}

// What the extension takes in `params`, beside the user's own.
std::string protocol_options(const Visit& visit, const char* default_graphs, const char* named_graphs) {
  if (visit.service == "rql") return "{}";
  std::string json = visit.service == "sparql" ? R"("@base": )" + json_string(visit.url()) : "";
  for (const auto& [key, name] : {std::pair{"@default", default_graphs}, {"@named", named_graphs}}) {
    std::string iris;
    // Forms that were written for Virtuoso send an empty one.
    for (const std::string& iri : values_in(visit.request.arguments, name))
      iris += iri.empty() ? "" : (iris.empty() ? "" : ", ") + json_string(iri);
    if (!iris.empty()) json += fmt::format(R"({}"{}": [{}])", json.empty() ? "" : ", ", key, iris);
  }
  return "{" + json + "}";
}

Response run_query(const Visit& visit, const std::string& query, const std::string& options) {
  const Format& format = format_for(visit.request, visit.service == "sparql" ? content_of(query)
                                                   : visit.service == "rdql" ? Content::kTableOrGraph
                                                                             : Content::kTable);
  std::unique_ptr<Session> session = visit.open(Purpose::kRead);
  session->start(
      fmt::format("SELECT @.{}_stream($1::text, $2, $3::jsonb OPERATOR(pg_catalog.||) $4::jsonb, $5)",
                  visit.service),
      {query, format.name, visit.argument("params").value_or("{}"), options, visit.store});
  return response_with_lines(std::move(session), format.type);
}

Response run_update(const Visit& visit, const std::string& update) {
  if (visit.request.method != "POST") throw Refusal{kBadRequest, "an update must be sent by POST"};
  if (visit.service == "rdql") throw Refusal{kBadRequest, "RDQL has no updates"};
  const std::unique_ptr<Session> session = visit.open(Purpose::kWrite);
  const std::string counts =
      session->value_of(fmt::format("SELECT pg_catalog.row_to_json(@.{}_update($1::text, $2::jsonb "
                                    "OPERATOR(pg_catalog.||) $3::jsonb, $4))",
                                    visit.service),
                        {update, visit.argument("params").value_or("{}"),
                         protocol_options(visit, "using-graph-uri", "using-named-graph-uri"), visit.store});
  return committed(*session, kOk, counts);
}

}  // namespace

Response serve_query_protocol(const Visit& visit) {
  visit.require_method("GET, HEAD, POST");
  if (visit.request.method == "POST") read_body(visit);
  const std::optional<std::string> query = visit.argument("query");
  const std::optional<std::string> update = visit.argument("update");
  if (query && update) throw Refusal{kBadRequest, "a request has a query or an update, and not both"};
  if (update) return run_update(visit, *update);
  if (query) return run_query(visit, *query, protocol_options(visit, "default-graph-uri", "named-graph-uri"));
  if (!visit.request.only_reads() || visit.service != "sparql")
    throw Refusal{kBadRequest, "the request needs a query or an update"};
  return run_query(visit, kDescription,
                   fmt::format(R"({{"endpoint": {{"uri": {}}}}})", json_string(visit.url())));
}

}  // namespace rqlstore::server
