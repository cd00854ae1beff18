#include <fstream>
#include <iterator>

#include <fmt/format.h>

#include "server/http/text.h"
#include "server/routes/routes.h"

// The console's files, and what it asks of the database beyond the two protocols.
namespace rqlstore::server {

namespace {

constexpr std::pair<std::string_view, std::string_view> kOwnFiles[] = {
#include "console_files.inc"
};

constexpr std::pair<std::string_view, const char*> kEditorFiles[] = {
    {"codemirror.js", "lib/codemirror.js"},      {"codemirror.css", "lib/codemirror.css"},
    {"sparql.js", "mode/sparql/sparql.js"},      {"simple.js", "addon/mode/simple.js"},
    {"show-hint.js", "addon/hint/show-hint.js"}, {"show-hint.css", "addon/hint/show-hint.css"}};

// The editor sets styles of its own.
constexpr const char* kPolicy =
    "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data:; base-uri 'none'; "
    "frame-ancestors 'none'";

constexpr const char* kStores = R"sql(
    SELECT json_build_object('user', current_user, 'stores', ARRAY(SELECT store FROM @.rdf_stores ORDER BY 1)))sql";

// A count is made only for the rows that are kept.
constexpr const char* kSchema = R"sql(
    SELECT json_build_object(
      'prefixes', (SELECT coalesce(json_object_agg(prefix, uri), '{}') FROM @.rdf_list_namespaces($1)),
      'classes', ARRAY(SELECT json_build_object('uri', uri, 'parents', parents, 'count', instances) FROM @.rdf_classes
                       WHERE store = $1 AND NOT builtin AND name IS NOT NULL ORDER BY cardinality(parents) > 0, name LIMIT 2000)::jsonb[]
              || ARRAY(SELECT jsonb_build_object('uri', id, 'parents', parents) FROM @.rdf_union_entries(true, $1)
                       WHERE NOT builtin AND name IS NOT NULL ORDER BY cardinality(parents) > 0, name LIMIT 2000),
      'anonymous', (SELECT json_object_agg(uri, parents) FROM (SELECT uri, parents FROM @.rdf_classes
                    WHERE store = $1 AND name IS NULL AND cardinality(parents) > 0 LIMIT 20000) c),
      'properties', ARRAY(SELECT json_build_object('uri', uri, 'domains', domains, 'ranges', ranges) FROM @.rdf_properties
                          WHERE store = $1 AND name IS NOT NULL ORDER BY name LIMIT 2000)::jsonb[]
                 || ARRAY(SELECT jsonb_build_object('uri', id, 'domains', domains, 'ranges', ranges)
                          FROM @.rdf_union_entries(false, $1) WHERE name IS NOT NULL ORDER BY name LIMIT 2000),
      'graphs', ARRAY(SELECT graph FROM @.rdf_list_graphs($1) WHERE graph <> '' LIMIT 2000)))sql";

constexpr const char* kResource = R"sql(
    SELECT json_build_object(
      'from', ARRAY(SELECT json_build_array((t).predicate::@.rdf_term, (t).object)
                    FROM (SELECT @.rdf_triples(subject => @.rdf_uri($2::text), store => $1) LIMIT 1000) s(t)),
      'to', ARRAY(SELECT json_build_array((t).subject::@.rdf_term, (t).predicate::@.rdf_term)
                  FROM (SELECT @.rdf_triples(object => @.rdf_uri($2::text), store => $1) LIMIT 1000) s(t))))sql";

constexpr const char* kViolations =
    "SELECT coalesce(json_agg(v), '[]') FROM (SELECT * FROM @.rdf_validate($1) LIMIT 1000) v";

Response file_response(std::string_view name, std::string content) {
  const char* type = name.ends_with(".js")    ? "text/javascript"
                     : name.ends_with(".css") ? "text/css"
                                              : "text/html";
  return {kOk,
          {{"Content-Type", std::string(type) + "; charset=utf-8"},
           {"Content-Security-Policy", kPolicy},
           {"Cache-Control", "no-cache"},
           {"Referrer-Policy", "same-origin"}},
          std::move(content)};
}

Response json_of(const Visit& visit, const char* sql, const std::vector<Argument>& arguments) {
  visit.require_method("GET, HEAD");
  std::unique_ptr<Session> session = visit.open(Purpose::kRead);
  session->start(sql, arguments);
  return response_with_lines(std::move(session), "application/json");
}

Response explain(const Visit& visit) {
  visit.require_method("POST");
  const std::string language = visit.argument("language").value_or("sparql");
  if (language != "sparql" && language != "rql" && language != "rdql")
    throw Refusal{kBadRequest, "the languages are sparql, rql and rdql"};
  const std::string query = visit.request.parts.empty() ? "" : visit.request.parts[0].content.whole();
  const std::unique_ptr<Session> session = visit.open(Purpose::kRead);
  const std::string sql =
      session->value_of(fmt::format("SELECT @.{}_sql($1::text, $2)", language), {query, visit.store});
  session->start(fmt::format("EXPLAIN SELECT * FROM @.{}({}, NULL, {})", language, session->literal(query),
                             session->literal(visit.store)),
                 {}, false);
  std::string plan;
  session->read_lines(plan, SIZE_MAX);
  return {kOk,
          {{"Content-Type", "application/json"}},
          fmt::format(R"({{"sql": {}, "plan": {}}})", json_string(sql), json_string(plan))};
}

// A browser asks for credentials only when it gets a 401.
Response log_in(const Visit& visit) {
  if (!visit.request.credentials) throw Refusal{kUnauthorized, "a user and a password are needed"};
  visit.open(Purpose::kRead);
  return {kSeeOther, {{"Location", "./"}}};
}

}  // namespace

std::optional<Response> console_file(std::string_view path) {
  constexpr std::string_view kFolder = "/console/";
  if (path != "/" && !path.starts_with(kFolder)) return std::nullopt;
  const std::string_view name = path == "/" ? "index.html" : path.substr(kFolder.size());
  for (const auto& [own, content] : kOwnFiles) {
    if (name == own) return file_response(name, std::string(content));
  }
  for (const auto& [known, place] : kEditorFiles) {
    if (name != known) continue;
    std::ifstream file(std::string(RQLSTORE_CODEMIRROR "/") + place);
    if (!file) throw Refusal{kNotFound, "CodeMirror is not installed in " RQLSTORE_CODEMIRROR};
    return file_response(name, {std::istreambuf_iterator<char>(file), {}});
  }
  return std::nullopt;
}

std::optional<Response> serve_console(const Visit& visit) {
  if (visit.request.path == "/stores") return json_of(visit, kStores, {});
  if (visit.request.path == "/login") return log_in(visit);
  if (visit.service == "schema") return json_of(visit, kSchema, {visit.store});
  if (visit.service == "resource")
    return json_of(visit, kResource, {visit.store, visit.argument("uri").value_or("")});
  if (visit.service == "violations") return json_of(visit, kViolations, {visit.store});
  if (visit.service == "explain") return explain(visit);
  return std::nullopt;
}

}  // namespace rqlstore::server
