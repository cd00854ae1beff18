#include "unions/union_catalog.h"

#include <algorithm>

#include "store/read/relations.h"
#include "store/read/remembering_catalog.h"

namespace rqlstore::unions {

using planner::Hierarchy;

std::optional<planner::Entry> UnionCatalog::entry(Hierarchy hierarchy, Id id) {
  const MergedCatalogue::Entry* found = merged_->find(hierarchy, id);
  return found == nullptr ? std::nullopt : std::optional(for_planner(hierarchy, *found, merged_->uri_of(id)));
}

std::vector<planner::Entry> UnionCatalog::entries_named(std::string_view local_name) {
  constexpr size_t kMost = 100;
  std::vector<planner::Entry> named;
  for (const Hierarchy hierarchy : {Hierarchy::kClass, Hierarchy::kProperty}) {
    for (const auto& [id, entry] : merged_->entries(hierarchy)) {
      if (entry.name == local_name && named.size() < kMost)
        named.push_back(for_planner(hierarchy, entry, merged_->uri_of(id)));
    }
  }
  return named;
}

void UnionCatalog::for_each_name(const std::function<void(std::string_view)>& visit) {
  for (const Hierarchy hierarchy : {Hierarchy::kClass, Hierarchy::kProperty}) {
    for (const auto& [id, entry] : merged_->entries(hierarchy)) {
      if (!entry.name.empty()) visit(entry.name);
    }
  }
}

std::optional<std::string> UnionCatalog::namespace_uri(std::string_view prefix) {
  if (auto own = StoreCatalog::namespace_uri(prefix)) return own;
  const auto found = merged_->namespaces().find(std::string(prefix));
  return found == merged_->namespaces().end() ? std::nullopt : std::optional(found->second);
}

std::map<std::string, std::string> UnionCatalog::views() {
  std::map<std::string, std::string> all = StoreCatalog::views();
  all.insert(merged_->views().begin(), merged_->views().end());
  return all;
}

// Its one scan only says that there are rows, since no table is read here.
planner::Extent UnionCatalog::extent(const planner::Entry& entry, bool direct) {
  planner::Extent extent;
  extent.has_word_index = entry.hierarchy == Hierarchy::kProperty;
  for (const MergedCatalogue::Entry* part : merged_->parts_of(entry, direct)) {
    extent.may_repeat = !extent.scans.empty();
    extent.scans.resize(1);
    extent.kinds |= part->kinds;
    extent.has_word_index &= part->has_word_index;
    extent.rows += part->rows;
    extent.subjects += part->subjects;
    extent.objects += part->objects;
  }
  return extent;
}

bool UnionCatalog::has_links(Hierarchy hierarchy) {
  return std::ranges::any_of(merged_->entries(hierarchy),
                             [](const auto& item) { return item.second.ancestors.size() > 1; });
}

double UnionCatalog::all_rows(Hierarchy hierarchy) {
  double rows = 0;
  for (const auto& [id, entry] : merged_->entries(hierarchy)) rows += entry.rows;
  return rows;
}

uint32_t UnionCatalog::all_kinds() {
  uint32_t kinds = 0;
  for (const auto& [id, entry] : merged_->entries(Hierarchy::kProperty)) kinds |= entry.kinds;
  return kinds;
}

bool UnionCatalog::has_several_domains_or_ranges() {
  return std::ranges::any_of(merged_->entries(Hierarchy::kProperty), [](const auto& item) {
    return item.second.ends[store::kDomain].size() > 1 || item.second.ends[store::kRange].size() > 1;
  });
}

std::unique_ptr<store::StoreCatalog> catalog_of(const store::Store& store, const std::optional<Union>& whole,
                                                store::StoreCatalog::Inheritance inheritance) {
  if (whole) return std::make_unique<UnionCatalog>(store, *whole);
  return std::make_unique<store::RememberingCatalog>(store, inheritance);
}

std::map<std::string, std::string> namespaces_of(const store::Store& store) {
  std::map<std::string, std::string> all = store::Relations(store).namespaces();
  if (const auto whole = find_union(store))
    all.insert(whole->catalogue->namespaces().begin(), whole->catalogue->namespaces().end());
  return all;
}

}  // namespace rqlstore::unions
