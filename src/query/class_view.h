#pragma once

#include <optional>
#include <string>
#include <vector>

#include "store/catalogue/store.h"

namespace rqlstore::query {

// What rdf_create_view is given. The class and the properties are names as uri_named() takes them.
struct ClassView {
  std::string name;
  std::string cls;
  // Absent for those that the instances use.
  std::optional<std::vector<std::string>> properties;
  std::string language;
};

// With the caller's rights. Returns the view.
Oid create_view(const ClassView& view, const store::Store& store);

}  // namespace rqlstore::query
