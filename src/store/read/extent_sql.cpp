#include "store/read/extent_sql.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace rqlstore::store {

// The filters stand outside the union: a branch with a WHERE clause cannot be the inner side of an index
// join.
std::string extent_sql(const Store& store, Key key, const planner::Extent& extent) {
  using Filter = planner::Extent::Filter;
  std::string branches;
  std::string filters;
  bool needs_descendants = false;
  for (size_t i = 0; i < extent.scans.size(); ++i) {
    const auto& scan = extent.scans[i];
    branches += fmt::format("{}SELECT *, {} AS branch FROM {}{}", i == 0 ? "" : " UNION ALL ", i,
                            scan.only ? "ONLY " : "", scan.table);
    needs_descendants |= scan.filter == Filter::kDescendants;
    if (scan.filter == Filter::kMembers)
      filters += fmt::format(" AND (branch <> {} OR {} IN ({}))", i, key_column(key.sort),
                             fmt::join(scan.members, ", "));
  }
  if (needs_descendants) {
    filters += fmt::format(" AND {} IN (SELECT id FROM {} WHERE ancestors @> ARRAY[{}::bigint])",
                           key_column(key.sort), store.table(entries_shape(key.sort)), key.id);
  }
  return branches.empty() ? "" : fmt::format("(SELECT * FROM ({}) AS t WHERE true{})", branches, filters);
}

}  // namespace rqlstore::store
