#pragma once

#include "store/read/store_catalog.h"
#include "unions/union.h"

namespace rqlstore::unions {

// A union as the planner sees it. Its own prefixes and views come before its members'.
class UnionCatalog : public store::StoreCatalog {
 public:
  UnionCatalog(const store::Store& store, const Union& whole)
      : StoreCatalog(store, Inheritance::kAvoided), merged_(whole.catalogue) {}

  std::optional<planner::Entry> entry(planner::Hierarchy hierarchy, std::string_view uri) override {
    return entry(hierarchy, merged_->id_of(uri));
  }
  std::optional<planner::Entry> entry(planner::Hierarchy hierarchy, Id id) override;
  std::vector<planner::Entry> entries_named(std::string_view local_name) override;
  std::optional<std::string> namespace_uri(std::string_view prefix) override;
  std::map<std::string, std::string> views() override;
  planner::Extent extent(const planner::Entry& entry, bool direct) override;
  bool has_links(planner::Hierarchy hierarchy) override;
  double all_rows(planner::Hierarchy hierarchy) override;
  uint32_t all_kinds() override;
  bool has_several_domains_or_ranges() override;
  bool describes_classes(const planner::Entry& /*property*/) override { return false; }
  bool shows_hierarchy() override { return StoreCatalog::shows_hierarchy() && merged_->has_inference(); }
  bool has_named_graphs() override { return merged_->has_named_graphs(); }
  const planner::Members* members() override { return merged_.get(); }

 private:
  bool keeps_union_default_graph() override {
    return merged_->has_union_default_graph() || StoreCatalog::keeps_union_default_graph();
  }
  void for_each_name(const std::function<void(std::string_view)>& visit) override;

  std::shared_ptr<const MergedCatalogue> merged_;
};

// Of a union, or of any other store.
std::unique_ptr<store::StoreCatalog> catalog_of(const store::Store& store, const std::optional<Union>& whole,
                                                store::StoreCatalog::Inheritance inheritance);
std::map<std::string, std::string> namespaces_of(const store::Store& store);

}  // namespace rqlstore::unions
