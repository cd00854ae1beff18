#pragma once

#include <set>
#include <vector>

#include "store/catalogue/dictionary.h"
#include "store/write/batch.h"
#include "store/write/hash_filter.h"

namespace rqlstore::store {

// What the dictionary says of a batch's resources, and the changes that the batch makes to it.
class BatchResources {
 public:
  // `stored`, unless it is null, has the hash of every resource in the dictionary, and spares lookups.
  BatchResources(const Store& store, const Batch& batch, const HashFilter* stored = nullptr);

  // Zero for a resource that the store lacks, until store_additions().
  Id id(Batch::Index index) const { return ids_[index]; }
  // These two describe the store before the batch.
  bool existed(Batch::Index index) const { return known_index_[index] != kUnknown; }
  bool had_rows_in(Batch::Index subject, const Batch::Run& run) const;

  // Null for a resource that the store lacked.
  const Dictionary::Resource* known(Batch::Index index) const {
    return existed(index) ? &known_[known_index_[index]] : nullptr;
  }

  // Has the store_ functions renew the subject's row even if it stays the same, so that other writers notice.
  void renew(Batch::Index subject) { renewed_.insert(subject); }
  // Numbers the new resources, and no more.
  void store_new_resources();
  // Numbers the new resources, and adds the batch's classes and properties to its subjects' outlines.
  void store_additions();

  // The subject has no rows left in the run's class or property.
  void note_emptied(Batch::Index subject, const Batch::Run& run) {
    emptied_.emplace_back(subject, item_of(run));
  }
  void store_removals();

  int64_t new_resources() const { return static_cast<int64_t>(ids_.size() - known_.size()); }

 private:
  static constexpr uint32_t kUnknown = UINT32_MAX;
  void number_new_resources();
  outline::Item item_of(const Batch::Run& run) const { return outline::item(run.is_class, ids_[run.key]); }

  const Store& store_;
  const Batch& batch_;
  std::vector<Id> ids_;
  std::vector<uint32_t> known_index_;
  std::vector<Dictionary::Resource> known_;
  std::vector<std::pair<Batch::Index, outline::Item>> emptied_;
  std::set<Batch::Index> renewed_;
};

}  // namespace rqlstore::store
