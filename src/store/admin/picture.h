#pragma once

#include <string>

#include "store/read/neighbourhood.h"

namespace rqlstore::store {

// A picture of the classes and properties, in Graphviz's language.
std::string dot_of(const Store& store, Neighbourhood around);

}  // namespace rqlstore::store
