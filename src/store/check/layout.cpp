// Whether the catalogue agrees with itself: names, labels, and the places of tables and rows.
#include <algorithm>

#include "store/catalogue/dictionary.h"
#include "store/check/inspection.h"
#include "store/write/labels.h"
#include "store/write/table_order.h"

namespace rqlstore::store::check {
namespace {

void check_names(Inspection& inspection, Sort sort) {
  const char* const catalogue = table_name(entries_shape(sort));
  Dictionary dictionary(inspection.store, pg::kRead);
  for (const auto& [id, entry] : inspection.of(sort)) {
    const std::optional<std::string> uri = dictionary.uri_of(id);
    if (!uri) {
      inspection.report("dictionary", catalogue, "{} is not in the dictionary", {id});
    } else if (const Entry fresh = new_entry(sort, id, *uri);
               fresh.name != entry.name || fresh.builtin != entry.builtin) {
      inspection.report("catalogue", catalogue, "the name of {} does not fit its URI", {id});
    }
  }
}

// Returns the entries with the labels that their parents give them.
Entries check_labels(Inspection& inspection, Sort sort) {
  Entries relabelled = inspection.of(sort);
  std::vector<Entry*> all;
  for (auto& [id, entry] : relabelled) {
    // check_rows() tells of a parent that has no entry.
    std::erase_if(entry.parents, [&](Id parent) { return !relabelled.contains(parent); });
    all.push_back(&entry);
  }
  compute_labels(sort, all, [&](Id id) -> const Entry& { return relabelled.at(id); });
  const char* const catalogue = table_name(entries_shape(sort));
  for (const auto& [id, stored] : inspection.of(sort)) {
    const Entry& right = relabelled.at(id);
    if (stored.ancestors != right.ancestors)
      inspection.report("label", catalogue, "the ancestors of {} do not follow from its parents", {id});
    if (stored.declares != right.declares || stored.ends != right.ends)
      inspection.report("label", catalogue, "what {} inherits does not follow from its parents", {id});
  }
  return relabelled;
}

void check_places(Inspection& inspection, Sort sort, const Entries& entries) {
  std::map<Id, const TableInfo*> owned;
  for (const auto& [number, table] : inspection.tables) {
    if (table.sort != sort || number == root_of(sort)) continue;
    if (!entries.contains(table.owner)) {
      inspection.report("catalogue", table.name, "the table belongs to {}, which the catalogue lacks",
                        {table.owner});
    } else if (!owned.emplace(table.owner, &table).second) {
      inspection.report("catalogue", table.name, "{} has two tables", {table.owner});
    }
  }
  const TableOrder order{sort, [&](Id id) -> const Entry& { return entries.at(id); },
                         [&](Id id) { return owned.contains(id) ? owned.at(id) : nullptr; }};
  for (const auto& [id, table] : owned) {
    if (table->parents != order.parents_of(*table))
      inspection.report("link", table->name,
                        "the table's parents in _tables do not follow from the hierarchy");
  }
  for (const auto& [id, entry] : entries) {
    pg::check_interrupts();
    if (entry.placement == order.placement_of(entry)) continue;
    inspection.report("catalogue", table_name(entries_shape(sort)),
                      "the tables that hold the rows of {} do not follow from the hierarchy", {id});
  }
}

}  // namespace

void check_layout(Inspection& inspection) {
  for (const Sort sort : {Sort::kClass, Sort::kProperty}) {
    check_names(inspection, sort);
    check_places(inspection, sort, check_labels(inspection, sort));
  }
}

}  // namespace rqlstore::store::check
