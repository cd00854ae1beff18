#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "store/catalogue/store.h"

// The list of named graphs. A writer lists a graph when it adds to it, and unlists one that it has emptied.
// The store must be open for writing.
namespace rqlstore::store {

bool has_graph(const Store& store, std::string_view uri);
std::vector<Id> named_graphs(const Store& store);
// Makes these the listed graphs. The others must be empty.
void list_only(const Store& store, const std::vector<Id>& graphs);

void list_graph(const Store& store, std::string_view uri);
// The graph must be empty.
void unlist_graph(const Store& store, std::string_view uri);

}  // namespace rqlstore::store
