#include <fmt/core.h>

#include <algorithm>

#include "store/read/neighbourhood.h"
#include "store/read/store_catalog.h"
#include "types/utf8.h"

namespace rqlstore::store {
namespace {

Id class_named(const Store& store, std::string_view name) {
  constexpr auto kClass = planner::Hierarchy::kClass;
  StoreCatalog catalog(store, StoreCatalog::Inheritance::kAvoided);
  if (name.starts_with('<') && name.ends_with('>')) name = name.substr(1, name.size() - 2);
  if (const auto entry = catalog.entry(kClass, name)) return entry->id;
  if (const size_t colon = name.find(':'); colon != std::string_view::npos) {
    std::string uri = catalog.namespace_or_standard(name.substr(0, colon)).value_or("");
    if (const auto entry = catalog.entry(kClass, uri.append(name.substr(colon + 1)))) return entry->id;
  }
  std::vector<planner::Entry> found = catalog.entries_named(name);
  std::erase_if(found, [](const planner::Entry& entry) { return entry.hierarchy != kClass; });
  if (found.size() == 1) return found[0].id;
  if (found.empty())
    throw Error(sqlstate::kUndefinedObject, fmt::format("unknown class \"{}\"", utf8::excerpt(name)));
  throw Error(sqlstate::kAmbiguousName, fmt::format("class name \"{}\" is ambiguous", utf8::excerpt(name)))
      .with_hint(
          fmt::format("Write its prefix or its whole URI, such as <{}>.", utf8::excerpt(found[0].uri)));
}

bool meets(const IdSet& ids, const std::map<Id, Entry>& classes) {
  return std::any_of(ids.begin(), ids.end(), [&](Id id) { return classes.contains(id); });
}

void add_class(std::map<Id, Entry>& classes, const Entry& entry) {
  if (entry.builtin || entry.literal_type || entry.name.empty()) return;
  classes.emplace(entry.id, entry);
  if (classes.size() <= kLargestNeighbourhood) return;
  throw Error(sqlstate::kProgramLimitExceeded,
              fmt::format("the picture would have more than {} classes", kLargestNeighbourhood))
      .with_hint("Name a class, or lower the depth.");
}

// Returns whether the step reached any more classes.
bool take_step(const Store& store, std::map<Id, Entry>& classes) {
  const std::map<Id, Entry> before = classes;
  IdSet reached;
  for (const auto& [id, entry] : before) merge(reached, entry.parents);
  for_each_entry(store, Sort::kProperty, [&](const Entry& property) {
    if (meets(property.ends[kDomain], before)) merge(reached, property.ends[kRange]);
    if (meets(property.ends[kRange], before)) merge(reached, property.ends[kDomain]);
  });
  for_each_entry(store, Sort::kClass, [&](const Entry& entry) {
    if (contains(reached, entry.id) || meets(entry.parents, before)) add_class(classes, entry);
  });
  return classes.size() > before.size();
}

}  // namespace

Neighbourhood neighbourhood_of(const Store& store, std::optional<std::string_view> name, int32_t depth) {
  if (depth < 0)
    throw Error(sqlstate::kInvalidParameterValue,
                fmt::format("depth must not be negative, and is {}", depth));
  Neighbourhood around;
  if (name) {
    around.centre = class_named(store, *name);
    around.classes.emplace(around.centre, find_entry(store, Sort::kClass, around.centre).value());
    while (depth-- > 0 && take_step(store, around.classes)) continue;
  } else {
    for_each_entry(store, Sort::kClass, [&](const Entry& entry) { add_class(around.classes, entry); });
  }
  for_each_entry(store, Sort::kProperty, [&](const Entry& property) {
    if (meets(property.ends[kDomain], around.classes)) around.properties.emplace(property.id, property);
  });
  return around;
}

}  // namespace rqlstore::store
