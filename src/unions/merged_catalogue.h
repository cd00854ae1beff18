#pragma once

#include <array>
#include <map>
#include <set>

#include "planner/catalog.h"
#include "store/catalogue/entry.h"
#include "unions/description.h"

namespace rqlstore::unions {

// The catalogue of one store that held all that the members do. It lives in memory, since a query cannot
// write, and its ids are its own.
class MergedCatalogue : public planner::Members {
 public:
  struct Entry : store::Entry {
    bool is_declared = false;
    bool has_word_index = true;
    double rows = 0;
    double subjects = 0;
    double objects = 0;
    std::set<size_t> sets;         // that have direct rows
    store::IdSet with_rows_below;  // itself included
    bool is_agreed = true;
  };
  using Entries = std::map<Id, Entry>;

  // Throws if two shards of a set differ in their schema.
  MergedCatalogue(std::string union_name, std::vector<planner::Member> members, bool has_inference);

  const std::string& union_name() const override { return union_name_; }
  const std::vector<planner::Member>& all() const override { return members_; }
  const std::string& uri_of(Id entry) const override { return uris_.at(entry - 1); }
  std::set<size_t> sets_with(const planner::Entry& entry, bool direct) const override;
  bool has_copies(const planner::Entry& entry, bool direct) const override;
  bool agree_on(const planner::Entry& entry) const override;
  bool agree() const override { return agree_; }

  const Entries& entries(planner::Hierarchy hierarchy) const {
    return entries_[static_cast<size_t>(hierarchy)];
  }
  const Entry* find(planner::Hierarchy hierarchy, Id id) const;
  // Zero for what is neither a class nor a property.
  Id id_of(std::string_view uri) const;
  // Those that have rows of the extent.
  std::vector<const Entry*> parts_of(const planner::Entry& entry, bool direct) const;

  // One member can make a metaclass of a class whose instances another has. Those are then classes or
  // properties that the other's catalogue lacks, and they can change while its version stays.
  uint64_t hash_of_declared() const { return hash_of_declared_; }
  bool has_current_declarations() const;

  // Of two meanings, the earlier member's counts.
  const std::map<std::string, std::string>& namespaces() const { return namespaces_; }
  const std::map<std::string, std::string>& views() const { return views_; }
  bool has_named_graphs() const { return has_named_graphs_; }
  // Whether all the members have it.
  bool has_union_default_graph() const { return has_union_default_graph_; }
  // Whether any is above the level none.
  bool has_inference() const { return has_inference_; }

 private:
  using OnDeclared = std::function<void(const std::string& uri, int32_t declares)>;

  uint64_t for_each_declared(const OnDeclared& visit) const;
  Entry& ensure(store::Sort sort, const std::string& uri);
  void merge(const Description& description, size_t set);
  void label();
  void compare(const Description& description, size_t member);

  std::string union_name_;
  std::vector<planner::Member> members_;
  std::vector<std::string> uris_;
  std::map<std::string, Id, std::less<>> ids_;
  std::array<Entries, 2> entries_;
  std::map<std::string, std::string> namespaces_;
  std::map<std::string, std::string> views_;
  // Each with the position of the member that does not know it for one.
  std::vector<std::pair<size_t, Id>> unknown_metaclasses_;
  uint64_t hash_of_declared_ = 0;
  bool agree_ = true;
  bool has_named_graphs_ = false;
  bool has_union_default_graph_ = true;
  bool has_inference_;
};

}  // namespace rqlstore::unions
