#pragma once

#include "store/catalogue/store.h"

namespace rqlstore::store {

// Whether the store has made the union of all graphs SPARQL's default graph.
bool has_union_default_graph(const Store& store);

// Whether there are triples, and only named graphs assert them. Of a large table it reads just the start.
bool has_only_named_graphs(const Store& store);

}  // namespace rqlstore::store
