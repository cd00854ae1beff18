#pragma once

#include <optional>
#include <string_view>

#include "loader/load.h"

// owl:imports, which resolves only through the store's table of local files.
namespace rqlstore::loader {

// Loads the ontologies that the writer's statements import, and theirs in turn, each into the graph that its
// URI names. Warns of those that it cannot, and adds to the counts.
void load_imports(store::Writer& writer, read::Mode mode, Counts& counts);

// Says which file holds an ontology or, given no path, that none does.
void map_import(const store::Store& store, std::string_view uri, std::optional<std::string_view> path);

}  // namespace rqlstore::loader
