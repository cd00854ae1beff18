#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "store/write/writer.h"

namespace rqlstore::store {

// The prefixes of some documents, each with the meanings that they give it, in order.
using DeclaredPrefixes = std::map<std::string, std::vector<std::string>>;

// A prefix keeps its first meaning, and another gets a warning.
void add_prefixes(Writer& writer, const DeclaredPrefixes& prefixes);

// Without a URI, removes the prefix.
void set_prefix(Writer& writer, std::string_view prefix, std::optional<std::string_view> uri);

// For a store that has been emptied, so that the next document's prefixes count. Views keep theirs alive.
void forget_prefixes(Writer& writer);

}  // namespace rqlstore::store
