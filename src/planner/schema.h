#pragma once

#include <map>
#include <optional>
#include <string>
#include <tuple>

#include "planner/algebra.h"
#include "planner/catalog.h"

namespace rqlstore::planner {

// A catalogue as one translation sees it: each question is asked once, and the built-in names always exist.
// Entries live as long as the Schema. One that the store has no row for has the id 0.
class Schema {
 public:
  explicit Schema(Catalog& catalog) : catalog_(catalog) {}

  Catalog& catalog() { return catalog_; }

  const Entry* find(Hierarchy hierarchy, std::string_view uri);
  const Entry* find(Hierarchy hierarchy, Id id);
  // What a constant names; null for any other expression.
  const Entry* find(Hierarchy hierarchy, const Expr& constant);
  // Saves asking for an entry that the catalogue has given already.
  const Entry* remember(const Entry& entry);
  Id id_of(Hierarchy hierarchy, std::string_view uri);
  const Extent& extent(const Entry& entry, bool direct);

  // Whether the store has any RDF container or list with a member.
  bool has_containers();
  // Whether a subproperty may add to the property's extent.
  bool has_rows_below(const Entry& property);
  // The domains or ranges that restrict anything, which rdfs:Resource does not.
  std::vector<Id> restrictions(const Entry& property, step::End end);

  Type instance_type(const Entry& cls);
  Type subject_type(const Entry& property);
  Type object_type(const Entry& property, bool direct);
  // The type of an object whose property is not known.
  Type any_object_type();

  // Throws if the extension's functions are still those of a version that lacks the feature.
  void require_current_extension(std::string_view feature, int offset);
  void remark(Remark remark);
  const std::vector<Remark>& remarks() const { return remarks_; }

 private:
  bool is_below(const Entry& cls, std::string_view uri);

  Catalog& catalog_;
  std::map<std::pair<Hierarchy, std::string>, std::optional<Entry>> by_uri_;
  std::map<std::pair<Hierarchy, Id>, std::optional<Entry>> by_id_;
  std::map<std::tuple<Hierarchy, Id, bool>, Extent> extents_;
  std::vector<Remark> remarks_;
};

}  // namespace rqlstore::planner
