#pragma once

#include "store/read/export.h"
#include "store/read/match.h"

// rdf_triples and rdf_export on a union, by way of the planner.
namespace rqlstore::query {

// Subject, predicate and object.
pg::Cursor match_in_union(const store::Store& store, const store::Pattern& pattern);

// Of any store: whether it has this named graph or, given none, any.
bool has_graph(const store::Store& store, const std::optional<std::string>& graph);

store::Export export_union(const store::Store& store, const store::ExportRequest& request);

}  // namespace rqlstore::query
