#pragma once

#include <algorithm>
#include <cstdlib>

#include "planner/translate.h"
#include "types/error.h"
#include "types/vocabulary.h"
#include "types/xsd.h"

namespace rqlstore::fuzz {

// A store with the classes e:C and e:D below it, and the properties e:p, e:q below it, e:n and rdf:type.
// It has the views V and W. The prefix ":" is "e:". The bits of `variant` choose its settings.
class SmallCatalog : public planner::Catalog {
 public:
  using Entry = planner::Entry;
  using Hierarchy = planner::Hierarchy;

  explicit SmallCatalog(size_t variant) : variant_(variant) {}

  const std::string& store_schema() override { return schema_; }
  const std::string& extension_schema() override { return schema_; }

  std::optional<Entry> entry(Hierarchy hierarchy, std::string_view uri) override {
    return first([&](const Entry& each) { return each.hierarchy == hierarchy && each.uri == uri; });
  }
  std::optional<Entry> entry(Hierarchy hierarchy, Id id) override {
    return first([&](const Entry& each) { return each.hierarchy == hierarchy && each.id == id; });
  }
  std::vector<Entry> entries_named(std::string_view name) override {
    const auto found = first([&](const Entry& each) { return vocabulary::local_name(each.uri) == name; });
    return found ? std::vector{*found} : std::vector<Entry>();
  }
  std::optional<std::string> nearest_name(std::string_view /*name*/) override { return "C"; }
  std::optional<std::string> namespace_uri(std::string_view prefix) override {
    return prefix.empty() || prefix == "e" ? std::optional<std::string>("e:") : std::nullopt;
  }

  std::map<std::string, std::string> views() override {
    return {{"V", "p union q"}, {"W", "select X from {X}V{Y}"}};
  }

  planner::Extent extent(const Entry& entry, bool direct) override {
    if (entry.builtin) return {};
    planner::Extent extent{{{"t1", true, planner::Extent::Filter::kNone, {}}}, !direct, xsd::kResource};
    extent.rows = 10;
    if (!direct) extent.scans.push_back({"t2", true, planner::Extent::Filter::kMembers, {entry.id}});
    if (entry.uri == "e:p") extent.kinds = all_kinds();
    extent.has_word_index = (variant_ & 32) != 0;
    if (entry.uri == "e:n") extent.kinds = xsd::kTypedInteger;
    return extent;
  }
  bool has_links(Hierarchy /*hierarchy*/) override { return true; }
  double all_rows(Hierarchy /*hierarchy*/) override { return 100; }
  bool is_extension_current() override { return true; }
  uint32_t all_kinds() override {
    return xsd::kResource | xsd::kTypedInteger | xsd::kUntypedText | xsd::kUntypedInteger;
  }

  bool has_several_domains_or_ranges() override { return (variant_ & 16) != 0; }
  bool describes_classes(const Entry& /*property*/) override { return true; }
  bool shows_hierarchy() override { return (variant_ & 1) != 0; }
  bool shows_reflexive_links() override { return (variant_ & 2) != 0; }
  bool links_equivalents() override { return shows_reflexive_links(); }
  bool has_named_graphs() override { return (variant_ & 4) != 0; }
  bool default_graph_is_union() override { return (variant_ & 8) != 0; }
  std::optional<std::string> sql_type_of(const std::string& /*expression*/) override { return "text"; }
  void check_interrupts() override {}

 private:
  template <typename Predicate>
  std::optional<Entry> first(Predicate predicate) const {
    const auto found = std::find_if(entries_.begin(), entries_.end(), predicate);
    return found == entries_.end() ? std::nullopt : std::optional(*found);
  }

  size_t variant_;
  std::string schema_ = "s";
  std::vector<Entry> entries_ = {
      {Hierarchy::kClass, 1, "e:C", false, false, false, {1}, {}, {}},
      {Hierarchy::kClass, 2, "e:D", false, false, false, {1, 2}, {}, {}},
      {Hierarchy::kProperty, 3, "e:p", false, false, false, {3}, {1}, {}},
      {Hierarchy::kProperty, 4, "e:q", false, false, false, {3, 4}, {1}, {2}},
      {Hierarchy::kProperty, 5, "e:n", false, false, false, {5}, {}, {}},
      {Hierarchy::kProperty, 6, RQLSTORE_RDF "type", true, false, false, {6}, {}, {}}};
};

// Bad input may give an error, but only a user's error, and at a place within the query.
template <typename Translate>
void check_translation(std::string_view query, Translate translate) {
  SmallCatalog catalog(query.size());
  planner::Request request;
  request.query = query;
  request.parameters = {{"r", {true, "", false}}, {"n", {false, RQLSTORE_XSD "integer", false}}};
  request.parameters["list"] = {true, "", false, 0, 0, xsd::kResource, 4};
  try {
    translate(request, catalog);
  } catch (const Error& error) {
    if (std::string_view(error.sqlstate).starts_with("XX") || error.offset > static_cast<int>(query.size()))
      abort();
  }
}

}  // namespace rqlstore::fuzz
