#pragma once

#include "planner/catalog.h"
#include "store/catalogue/store.h"

namespace rqlstore::query {

// The URI that a function's argument stands for: a URI, a prefixed name, or the local name of one of the
// store's classes or properties. Only a local name has to be known to the store.
std::string uri_named(const store::Store& store, std::string_view name, planner::Hierarchy hierarchy);

// A term's URI or datatype if it has the form of a prefixed name, or else nothing.
std::string_view seemingly_prefixed_name(std::string_view term);
// Warns if such a name, which was given outside any query, has a prefix that the store knows.
void warn_if_prefixed(const store::Store& store, std::string_view name);

}  // namespace rqlstore::query
