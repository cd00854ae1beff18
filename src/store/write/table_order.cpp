#include <algorithm>

#include "store/write/table_order.h"

namespace rqlstore::store {
namespace {

// The order that INHERITS mirrors. The tables of a cycle form a chain, whose lowest holds the rows.
bool is_below(const TableOrder& order, const TableInfo& lower, const TableInfo& upper) {
  return contains(order.entry(lower.owner).ancestors, upper.owner) &&
         (lower.number < upper.number || !contains(order.entry(upper.owner).ancestors, lower.owner));
}

// The lowest of the tables of the entry's ancestors, or of those of them that are above a given table.
IdSet lowest_tables(const TableOrder& order, const Entry& entry, const TableInfo* above) {
  std::vector<const TableInfo*> lowest;
  for (const Id ancestor : entry.ancestors) {
    const TableInfo* table = order.table_owned_by(ancestor);
    if (table == nullptr || (above != nullptr && !is_below(order, *above, *table))) continue;
    const auto is_lower = [&](const TableInfo* other) { return is_below(order, *other, *table); };
    if (std::any_of(lowest.begin(), lowest.end(), is_lower)) continue;
    std::erase_if(lowest, [&](const TableInfo* other) { return is_below(order, *table, *other); });
    lowest.push_back(table);
  }
  IdSet numbers;
  for (const TableInfo* table : lowest) insert(numbers, table->number);
  return numbers.empty() ? IdSet{root_of(order.sort)} : numbers;
}

}  // namespace

IdSet TableOrder::parents_of(const TableInfo& table) const {
  return table.owner == 0 ? IdSet() : lowest_tables(*this, entry(table.owner), &table);
}

Placement TableOrder::placement_of(const Entry& member) const {
  Placement wanted{member.placement.home, lowest_tables(*this, member, nullptr)};
  if (!contains(wanted.copies, wanted.home)) wanted.home = wanted.copies.front();
  erase(wanted.copies, wanted.home);
  return wanted;
}

}  // namespace rqlstore::store
