#pragma once

#include <string>

#include "store/catalogue/store.h"

namespace rqlstore::store {

// A query for the triples that the hierarchy implies and that have no row, in the active snapshot. Its
// columns are subject, property, object and value. It leaves out at least those that lack the given ids,
// where zero matches anything, and needs pg_catalog as its search_path.
std::string implied_sql(const Store& store, Id subject, Id predicate, Id object);

// A further condition on a column, unless the id is zero.
std::string and_equals(const char* column, Id id);

// A condition: whether the property with the column's id is no blank node. OWL's inverse properties are, and
// their inferred triples are not RDF.
std::string is_named_property_sql(const Store& store, const std::string& column);

}  // namespace rqlstore::store
