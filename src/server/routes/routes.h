#pragma once

#include "server/database/session.h"
#include "server/http/listener.h"

namespace rqlstore::server {

// A request for /STORE/service.
struct Visit {
  // Checks that the request may write, if that is its purpose.
  std::unique_ptr<Session> open(Purpose purpose) const;
  // Throws a Refusal unless the method is one of these, as Allow lists them.
  void require_method(std::string_view allowed) const;
  // Absent if there is none. Throws a Refusal if there are several.
  std::optional<std::string> argument(std::string_view name) const;
  // Without its arguments.
  std::string url() const;

  Request& request;
  Replicas& replicas;
  std::string store = {};
  std::string service = {};
  // What follows in the path, if anything does.
  std::string rest = {};
};

// Commits, and gives the JSON of what the change has done.
Response committed(Session& session, Status status, const std::string& json);

// An IRI in angle brackets. Throws a Refusal unless it is absolute, and a query can have it.
std::string written_iri(const std::string& iri);

// query_protocol.cpp: /STORE/sparql, /STORE/rql and /STORE/rdql
Response serve_query_protocol(const Visit& visit);

// graph_store.cpp: /STORE/data
Response serve_graph_store(const Visit& visit);

// shapes.cpp: /STORE/shacl
Response serve_shapes(const Visit& visit);
// console.cpp. These are absent for what is not the console's.
std::optional<Response> console_file(std::string_view path);
std::optional<Response> serve_console(const Visit& visit);

// All that the server serves.
class Routes : public Application {
 public:
  explicit Routes(Replicas& replicas) : replicas_(replicas), options_(replicas.pool().options()) {}

  uint64_t admit(const Request& request, bool has_large_body) override;
  Response respond(Request& request) override;
  void add_headers(const Request& request, Response& response) override;

 private:
  Replicas& replicas_;
  const Options& options_;
};

}  // namespace rqlstore::server
