#pragma once

#include <memory>
#include <optional>

#include "unions/merged_catalogue.h"

namespace rqlstore::unions {

// A union as the running statement sees it. A remote member answers all of a transaction from one snapshot.
struct Union {
  // Changes whenever the union's own catalogue or a member's does.
  int64_t version;
  std::shared_ptr<const MergedCatalogue> catalogue;
};

// Absent for any other store. Throws unless every member answers, and together they make whole sets.
std::optional<Union> find_union(const store::Store& store);

// The version of whatever a query on the store is translated for.
int64_t version_of(const store::Store& store);

void create_union(std::string_view name, const std::vector<std::string>& members);

// Whether any member has the resource.
bool has_resource(const Union& whole, std::string_view uri);

}  // namespace rqlstore::unions
