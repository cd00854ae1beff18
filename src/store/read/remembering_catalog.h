#pragma once

#include <memory>

#include "store/read/store_catalog.h"

namespace rqlstore::store {

// Answers from what the connection has already read of this version of the catalogue, where it can.
class RememberingCatalog : public StoreCatalog {
 public:
  RememberingCatalog(const Store& store, Inheritance inheritance);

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
  bool has_named_graphs() override;
  bool is_extension_current() override;

  bool describes_classes(const planner::Entry& property) override;

 private:
  bool keeps_union_default_graph() override;
  struct Answers;

  template <typename Ask>
  auto recall(char question, std::string_view about, Ask ask);

  std::shared_ptr<Answers> answers_;
};

}  // namespace rqlstore::store
