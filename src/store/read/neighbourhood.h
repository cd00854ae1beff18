#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>

#include "store/catalogue/entry.h"

namespace rqlstore::store {

// The part of a store's schema around one class.
struct Neighbourhood {
  Id centre = 0;
  std::map<Id, Entry> classes;
  // Those with one of the classes as a stated or inherited domain.
  std::map<Id, Entry> properties;
};

inline constexpr size_t kLargestNeighbourhood = 2000;

// `name` is a URI, a prefixed name or a local name. A step follows a subclass link or a property, either way.
// Without a name, this is the whole schema. Blank nodes and built-in classes are left out.
Neighbourhood neighbourhood_of(const Store& store, std::optional<std::string_view> name, int32_t depth);

}  // namespace rqlstore::store
