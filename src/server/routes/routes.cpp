#include "server/routes/routes.h"

#include <algorithm>

#include <fmt/format.h>

#include "server/http/text.h"
#include "server/routes/access.h"
#include "types/utf8.h"

namespace rqlstore::server {

namespace {

// A query has at most 1 MB, which a form can spell with three times that.
constexpr uint64_t kLargestForm = uint64_t{4} << 20;

Response health(const Options& options) {
  for (size_t database = 0; database < options.databases.size(); ++database) {
    if (is_answering(options, database)) return {kOk, {{"Content-Type", "text/plain"}}, "ok\n"};
  }
  throw Refusal{kUnavailable, "the database does not answer"};
}

}  // namespace

std::unique_ptr<Session> Visit::open(Purpose purpose) const {
  if (purpose == Purpose::kWrite) check_origin_for_writing(request, replicas.pool().options());
  return std::make_unique<Session>(replicas, request, purpose);
}

void Visit::require_method(std::string_view allowed) const {
  for (const std::string_view method : split(allowed, ',')) {
    if (trimmed(method) == request.method) return;
  }
  throw Refusal{
      kMethodNotAllowed, fmt::format("the methods here are {}", allowed), {{"Allow", std::string(allowed)}}};
}

std::optional<std::string> Visit::argument(std::string_view name) const {
  std::vector<std::string> values = values_in(request.arguments, name);
  if (values.size() > 1)
    throw Refusal{kBadRequest, fmt::format("the request has more than one \"{}\"", name)};
  return values.empty() ? std::nullopt : std::optional(std::move(values[0]));
}

std::string Visit::url() const { return own_origin(request, replicas.pool().options()) + request.path; }

Response committed(Session& session, Status status, const std::string& json) {
  Response response{status, session.commit(), json + "\n"};
  std::ranges::move(session.warnings(), std::back_inserter(response.headers));
  response.headers.emplace_back("Content-Type", "application/json");
  return response;
}

std::string written_iri(const std::string& iri) {
  const auto is_forbidden = [](unsigned char c) {
    return c <= ' ' || std::string_view("<>\"{}|^`\\").find(static_cast<char>(c)) != std::string_view::npos;
  };
  const size_t colon = iri.find_first_of(":/?#");
  if (std::ranges::any_of(iri, is_forbidden) || colon == std::string::npos || iri[colon] != ':' ||
      isalpha(static_cast<unsigned char>(iri[0])) == 0)
    throw Refusal{kBadRequest, fmt::format("\"{}\" is not an absolute IRI", utf8::excerpt(iri))};
  return "<" + iri + ">";
}

uint64_t Routes::admit(const Request& request, bool has_large_body) {
  check_origin(request, options_);
  if (!request.credentials && !request.header("authorization").empty())
    throw Refusal{kUnauthorized, "only Basic credentials are understood"};
  // A stranger cannot fill the disk.
  if (has_large_body && (request.credentials || !options_.anonymous))
    Session(replicas_, request, Purpose::kRead);
  const std::vector<std::string_view> steps = split(request.path, '/');
  return steps.size() > 2 && steps[2] == "data" ? options_.most_body_bytes
                                                : std::min(options_.most_body_bytes, kLargestForm);
}

Response Routes::respond(Request& request) {
  if (request.method == "OPTIONS") return {kNoContent, {{"Allow", "GET, HEAD, POST, PUT, DELETE, OPTIONS"}}};
  Visit visit{request, replicas_};
  std::optional<Response> response =
      request.path == "/health" ? health(options_) : console_file(request.path);
  if (response) {
    visit.require_method("GET, HEAD");
    return std::move(*response);
  }
  if (!request.credentials && !options_.anonymous)
    throw Refusal{kUnauthorized, "a user and a password are needed"};

  const std::vector<std::string_view> steps = split(request.path, '/');
  if (steps.size() > 2) {
    visit.store = percent_decoded(steps[1]);
    visit.service = steps[2];
    visit.rest = request.path.substr(std::min(steps[1].size() + steps[2].size() + 3, request.path.size()));
  }
  if (visit.service == "data") return serve_graph_store(visit);
  if (visit.rest.empty() && (visit.service == "sparql" || visit.service == "rql" || visit.service == "rdql"))
    return serve_query_protocol(visit);
  if (visit.rest.empty() && visit.service == "shacl") return serve_shapes(visit);
  if (visit.rest.empty() && (response = serve_console(visit))) return std::move(*response);
  throw Refusal{
      kNotFound,
      "there is nothing here; a store is at /STORE/sparql, /STORE/rql, /STORE/rdql and /STORE/data"};
}

void Routes::add_headers(const Request& request, Response& response) {
  add_access_headers(request, options_, response);
}

}  // namespace rqlstore::server
