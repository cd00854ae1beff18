#include "loader/imports.h"

#include <fmt/core.h>

#include <set>

#include "pg/files.h"
#include "pg/memory.h"
#include "pg/session.h"
#include "pg/settings.h"
#include "pg/steady_view.h"
#include "store/catalogue/dictionary.h"
#include "store/read/default_graph.h"
#include "types/term_syntax.h"
#include "types/utf8.h"
#include "types/vocabulary.h"

namespace rqlstore::loader {
namespace {

using store::outline::Item;

constexpr size_t kLongestUri = 2000;  // it is the key of a btree

// "http://example.org/a#" imports the same as "http://example.org/a".
std::string_view without_hash(std::string_view uri) {
  return uri.ends_with('#') ? uri.substr(0, uri.size() - 1) : uri;
}

// What the store knows of an ontology.
struct Import {
  std::string uri;
  std::optional<std::string> path;
  bool is_declared = false;
  bool is_loaded = false;
};

Import look_up(const store::Store& store, std::string_view uri) {
  Import import{std::string(uri), {}};
  const pg::ScratchMemory memory;
  const pg::AsOwner owner(store.relid(store::Shape::kStore));
  pg::execute(fmt::format("SELECT path FROM {} WHERE uri = $1", store.table("_imports")), {uri},
              [&](const pg::Row& row) { import.path = row.text(0); });
  const pg::SteadyView view(store.schema());
  store::Dictionary dictionary(store, pg::kWrite);
  for (const std::string& name : {import.uri, import.uri + "#"}) {
    const auto resource = dictionary.find(name);
    if (!resource) continue;
    const auto is_ontology = [&](Item item) {
      return item == store::outline::item(true, dictionary.id_of(RQLSTORE_OWL "Ontology")) ||
             item == store::outline::item(true, dictionary.id_of(RQLSTORE_DAML "Ontology"));
    };
    const bool is_declared = std::ranges::any_of(resource->outline, is_ontology);
    import.is_declared |= is_declared;
    // An importer may declare it too, but only the ontology itself says more.
    import.is_loaded |= is_declared && !std::ranges::all_of(resource->outline, store::outline::is_class);
    import.is_loaded |=
        pg::execute(fmt::format("SELECT FROM {} WHERE id = $1", store.table("_graphs")), {resource->id}) > 0;
  }
  return import;
}

}  // namespace

void load_imports(store::Writer& writer, read::Mode mode, Counts& counts) {
  std::set<std::string> seen;
  std::vector<std::string> unresolved;
  for (auto uris = writer.take_imports(); !uris.empty(); uris = writer.take_imports()) {
    for (const std::string& written : uris) {
      if (!seen.emplace(without_hash(written)).second) continue;
      const Import import = look_up(writer.store(), without_hash(written));
      if (import.is_loaded) continue;
      // The store's owner can write any path into the table, so the caller's own rights decide.
      if (!import.path || !pg::may_read_server_files()) {
        unresolved.push_back(import.uri);
        continue;
      }
      const Counts more = load_source(writer, {read::Source::Kind::kPath, *import.path, {}},
                                      {std::nullopt, mode, import.uri, import.uri});
      counts = {counts.triples + more.triples, counts.added + more.added, counts.skipped + more.skipped,
                counts.warnings + more.warnings};
      if (!store::has_union_default_graph(writer.store())) {
        pg::notice(
            fmt::format("import <{}> is loaded into the graph of that name", utf8::excerpt(import.uri)),
            "For SPARQL to see it without GRAPH, call rdf_set_default_graph('union').");
      }
    }
  }

  Messages messages(pg::settings::max_warnings);
  for (const std::string& uri : unresolved) {
    const Import import = look_up(writer.store(), uri);
    if (import.is_loaded || (import.is_declared && !import.path)) continue;
    messages.warning(fmt::format("import <{}> is not loaded: {}", utf8::excerpt(uri),
                                 import.path ? "reading its file needs pg_read_server_files"
                                             : "rdf_map_import can name a file for it"));
  }
  messages.total_into(counts);
  for (const std::string& message : messages.take()) pg::warning(message);
}

void map_import(const store::Store& store, std::string_view uri, std::optional<std::string_view> path) {
  const std::string checked = parse_uri(uri);
  if (!has_scheme(checked) || checked.size() > kLongestUri) {
    throw Error(sqlstate::kInvalidParameterValue,
                fmt::format("invalid ontology URI \"{}\"", utf8::excerpt(uri)))
        .with_detail(fmt::format("It needs a scheme, and can have {} bytes.", kLongestUri));
  }
  const pg::AsOwner owner(store.relid(store::Shape::kStore));
  pg::execute(fmt::format("DELETE FROM {} WHERE uri = $1", store.table("_imports")), {without_hash(checked)});
  if (path)
    pg::execute(fmt::format("INSERT INTO {} VALUES ($1, $2)", store.table("_imports")),
                {without_hash(checked), *path});
}

}  // namespace rqlstore::loader
