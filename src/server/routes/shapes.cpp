#include <fmt/format.h>

#include "server/routes/formats.h"
#include "server/routes/routes.h"

// Validation against shapes that are posted, or are a graph of the store.
namespace rqlstore::server {

namespace {

constexpr const char* kRows = R"sql(
    SELECT coalesce(json_agg(v), '[]') FROM (SELECT * FROM @.shacl_validate{}($1, $2, $3) LIMIT 1000) v)sql";

}  // namespace

Response serve_shapes(const Visit& visit) {
  visit.require_method("GET, HEAD, POST");
  const std::optional<std::string> stored = visit.argument("shapes");
  const auto& parts = visit.request.parts;
  const bool is_posted = !parts.empty() && parts[0].content.size() > 0;
  if (parts.size() > 1 || is_posted == stored.has_value())
    throw Refusal{kBadRequest, "post one document of shapes, or name a graph of the store as \"shapes\""};
  if (!stored) format_of_upload(parts[0].type);
  const std::string shapes = stored ? *stored : parts[0].content.whole();
  const char* form = stored ? "" : "_text";
  std::optional<std::string> graph = visit.argument("graph");
  // As Jena writes them.
  if (graph == "default" || visit.argument("default")) graph = "";
  if (graph == "union") graph.reset();

  const bool wants_rows = visit.argument("format") == "rows";
  const Format format =
      wants_rows ? Format{"application/json", nullptr} : format_for(visit.request, Content::kGraph);
  std::unique_ptr<Session> session = visit.open(Purpose::kRead);
  wants_rows ? session->start(fmt::format(kRows, form), {shapes, graph, visit.store})
             : session->start(fmt::format("SELECT @.shacl_report{}($1, $2, $3, $4)", form),
                              {shapes, graph, format.name, visit.store});
  return response_with_lines(std::move(session), format.type);
}

}  // namespace rqlstore::server
