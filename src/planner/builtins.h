#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "planner/catalog.h"

// The names of RDF, RDFS, OWL and XSD, which a query may use whether or not the store does.
namespace rqlstore::planner {

std::optional<Hierarchy> builtin_hierarchy(std::string_view uri);

// The URI with this local name, from the first vocabulary that has it.
std::optional<std::string> builtin_named(std::string_view local_name);

std::optional<std::string_view> builtin_namespace(std::string_view prefix);

}  // namespace rqlstore::planner
