#pragma once

#include "planner/catalog.h"
#include "store/catalogue/store.h"

namespace rqlstore::query {

// The URI that a function's argument stands for: a URI, a prefixed name, or the local name of one of the
// store's classes or properties. Only a local name has to be known to the store.
std::string uri_named(const store::Store& store, std::string_view name, planner::Hierarchy hierarchy);

// Warns if the URI or the datatype of a term, which was given outside any query, looks like a prefixed name.
void warn_if_prefixed(const store::Store& store, std::string_view term);

}  // namespace rqlstore::query
