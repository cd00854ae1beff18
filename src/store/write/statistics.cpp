#include <set>

#include "pg/estimates.h"
#include "pg/session.h"
#include "store/write/statistics.h"

namespace rqlstore::store {
namespace {

// Like autovacuum's rule, but a table's first rows always count.
bool is_outdated(double known_rows, double changed_rows) {
  return known_rows < 0 || changed_rows > (known_rows == 0 ? 0 : 50 + known_rows / 10);
}

void collect_ancestors(const Tables& tables, TableNumber start, std::set<TableNumber>& found) {
  std::vector<TableNumber> pending = {start};
  while (!pending.empty()) {
    const TableNumber number = pending.back();
    pending.pop_back();
    if (!found.insert(number).second) continue;
    pending.insert(pending.end(), tables.at(number).parents.begin(), tables.at(number).parents.end());
  }
}

}  // namespace

void update_statistics(const Store& store, const Tables& tables,
                       const std::map<Shape, int64_t>& changed_fixed) {
  std::set<TableNumber> outdated;
  for (const auto& [number, rows] : tables.changed_rows()) {
    if (is_outdated(pg::estimated_rows(tables.relid(number)), static_cast<double>(rows)))
      outdated.insert(number);
  }
  if (!outdated.empty()) {
    // A parent also has statistics of its whole extent.
    std::map<TableNumber, std::pair<double, double>> extents;
    for (const auto& [number, table] : tables.all()) {
      const double known = std::max(pg::estimated_rows(tables.relid(number)), 0.0);
      const auto changed = tables.changed_rows().find(number);
      std::set<TableNumber> ancestors;
      collect_ancestors(tables, number, ancestors);
      for (const TableNumber ancestor : ancestors) {
        extents[ancestor].first += known;
        if (changed != tables.changed_rows().end())
          extents[ancestor].second += static_cast<double>(changed->second);
      }
    }
    for (const auto& [number, rows] : extents) {
      if (is_outdated(rows.first, rows.second)) outdated.insert(number);
    }
  }

  std::vector<Oid> relids;
  relids.reserve(outdated.size() + changed_fixed.size());
  for (const TableNumber number : outdated) relids.push_back(tables.relid(number));
  for (const auto& [shape, rows] : changed_fixed) {
    if (is_outdated(pg::estimated_rows(store.relid(shape)), static_cast<double>(rows)))
      relids.push_back(store.relid(shape));
  }
  if (relids.empty()) return;
  // A small sample is enough to order joins, and autovacuum takes the usual one later.
  const pg::LocalSettings settings;
  settings.set("default_statistics_target", "15");
  pg::analyze(relids, pg::IfBusy::kSkip);
}

}  // namespace rqlstore::store
