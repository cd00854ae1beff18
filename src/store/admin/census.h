#pragma once

#include <string_view>
#include <unordered_map>

#include "pg/result_set.h"
#include "store/catalogue/store.h"

// What the views rdf_stores, rdf_classes and the like list and count, in the running statement's snapshot.
namespace rqlstore::store::census {

// The columns are those of rdf_list_entries(), rdf_list_namespaces() and rdf_list_graphs().
void list_entries(const Store& store, Sort sort, pg::ResultSet& result);
void list_namespaces(const Store& store, pg::ResultSet& result);
void list_graphs(const Store& store, pg::ResultSet& result);

// The store's tables, classes, properties, graphs, resources, triples, inferred triples or bytes.
int64_t count(const Store& store, std::string_view what);
// A member that the extent has through several subclasses or subproperties counts once.
int64_t count_extent(const Store& store, Sort sort, Id id, bool direct);
int64_t count_graph(const Store& store, Id graph);
// The same for all named graphs that have any triples, in one pass.
std::unordered_map<Id, int64_t> count_named_graphs(const Store& store);

}  // namespace rqlstore::store::census
