#pragma once

#include <functional>
#include <map>

#include "planner/catalog.h"
#include "store/catalogue/entry.h"
#include "store/catalogue/tables.h"

namespace rqlstore::store {

// A store's catalogue as the planner sees it, in the running statement's snapshot. It reads only what is
// asked for.
class StoreCatalog : public planner::Catalog {
 public:
  // PostgreSQL expands inheritance by the latest links. That is right only if the snapshot sees the latest
  // catalogue.
  enum class Inheritance : uint8_t { kAllowed, kAvoided };

  StoreCatalog(const Store& store, Inheritance inheritance);

  const std::string& store_schema() override { return store_.quoted_schema(); }
  const std::string& extension_schema() override { return extension_schema_; }
  std::optional<planner::Entry> entry(planner::Hierarchy hierarchy, std::string_view uri) override;
  std::optional<planner::Entry> entry(planner::Hierarchy hierarchy, Id id) override;
  std::vector<planner::Entry> entries_named(std::string_view local_name) override;
  std::optional<std::string> nearest_name(std::string_view local_name) override;
  std::optional<std::string> namespace_uri(std::string_view prefix) override;
  std::map<std::string, std::string> views() override;
  planner::Extent extent(const planner::Entry& entry, bool direct) override;
  bool has_links(planner::Hierarchy hierarchy) override;
  double all_rows(planner::Hierarchy hierarchy) override;
  uint32_t all_kinds() override;
  bool has_several_domains_or_ranges() override;
  bool describes_classes(const planner::Entry& property) override;
  bool links_equivalents() override { return store_.inference() == "owl-rl"; }
  bool shows_hierarchy() override { return store_.inference() != "none"; }
  bool shows_reflexive_links() override { return shows_hierarchy() && store_.inference() != "hierarchy"; }
  bool has_named_graphs() override;
  bool default_graph_is_union() override;
  bool is_extension_current() override;
  std::optional<std::string> sql_type_of(const std::string& expression) override;
  Shard shard() override;
  void check_interrupts() override { pg::check_interrupts(); }

  // The answers then depend on more than the store.
  bool has_resolved_sql_function() const { return has_resolved_sql_function_; }

 protected:
  virtual bool keeps_union_default_graph();
  // The local names of the classes and properties.
  virtual void for_each_name(const std::function<void(std::string_view)>& visit);
  static planner::Entry for_planner(planner::Hierarchy hierarchy, Entry entry, std::string uri);

 private:
  TableInfo table(TableNumber number) const;

  const Store& store_;
  Inheritance inheritance_;
  std::string extension_schema_;
  bool has_resolved_sql_function_ = false;
  std::optional<uint32_t> all_kinds_;
};

}  // namespace rqlstore::store
