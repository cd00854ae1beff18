#pragma once

#include <set>

#include "store/catalogue/consequences.h"
#include "store/write/batch_resources.h"
#include "store/write/layout.h"

namespace rqlstore::store {

// One step of a write as the catalogue sees it: what its statements say about classes and properties.
class Schema {
 public:
  Schema(const Store& store, Tables& tables);

  Hierarchy& of(Sort sort) { return sort == Sort::kClass ? classes_ : properties_; }
  Hierarchy::Node* entry_for(const Batch::Run& run, const BatchResources& resources);
  Layout& layout() { return layout_; }
  Dictionary& dictionary() { return dictionary_; }

  // Enters the batch's classes, properties and links, and makes the tables ready for its rows.
  void prepare_for(const Batch& batch, const BatchResources& resources);
  // Undoes what a statement said, once it is gone from the tables.
  void retract(const Batch& batch, const BatchResources& resources, const Batch::Triple& triple);
  // Follows up the retractions: relabels, moves rows, and removes the entries that nothing speaks of any
  // more.
  void settle_retractions();

  // Has settle_retractions() see whether the entry is still needed, after looking whether it has rows.
  void doubt(Key key);
  // Returns the number of catalogue rows written, for each sort.
  std::array<int64_t, 2> save() { return {classes_.save(), properties_.save()}; }

 private:
  void enter_statement(const Batch& batch, const BatchResources& resources, const Batch::Run& run);
  void declare(Id id, std::string_view uri, int32_t declares);
  void for_each_instance(const Entry& entry, const std::function<void(Id, std::string_view)>& visit);
  void give_out_tables();
  int32_t declarations_of(const std::vector<outline::Item>& outline);
  void review(Sort sort, const std::vector<Id>& ids);

  const Store& store_;
  Tables& tables_;
  Dictionary dictionary_;
  Hierarchy classes_;
  Hierarchy properties_;
  Layout layout_;
  std::array<std::set<Id>, 2> doubted_;
};

}  // namespace rqlstore::store
