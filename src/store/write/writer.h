#pragma once

#include <map>
#include <optional>
#include <set>
#include <string>
#include <utility>

#include "store/catalogue/options.h"
#include "store/catalogue/tables.h"
#include "store/write/batch.h"
#include "store/write/company.h"
#include "store/write/hash_filter.h"
#include "store/write/journal.h"
#include "store/write/rows.h"
#include "store/write/tidying.h"

namespace rqlstore::store {

class Schema;

// One change to a store, in any number of batches. Dictionary, catalogue and tables agree after each batch;
// indexes, statistics and inferred triples are ready after finish(), which may be followed by more changes.
class Writer {
 public:
  // The store must have been opened for writing.
  explicit Writer(Store store);
  ~Writer();
  Writer(const Writer&) = delete;
  Writer& operator=(const Writer&) = delete;

  const Store& store() const { return store_; }

  // The batch must be sorted. These return how many of its triples entered or left their graph.
  int64_t add(const Batch& batch, Origin origin = Origin::kAsserted);
  int64_t remove(const Batch& batch, Origin origin = Origin::kAsserted);
  // From now on, a triple that is removed from the unnamed graph leaves all the others too.
  void remove_from_all_graphs() { removes_from_all_ = true; }
  // Makes sure that these, which were found in the active snapshot, can be written as they are. Returns false
  // if another writer has changed one of their subjects since: they must then be found again.
  bool reserve(const Batch& removals, const Batch& additions);
  // Call one of these before changing a table of the catalogue.
  void lock_catalogue() { meet(Need::kCatalogue); }
  void exclude_other_writers() { meet(Need::kAlone); }
  // Forgets those that are unused.
  void review(const Doubts& doubts);
  const Shard& shard() const { return traits_.shard; }

  // For a change that the caller has made to a table of the catalogue.
  void note_catalogue_change() { catalogue_changed_ = true; }
  void finish();

  // The objects of the owl:imports statements that were given to add() since the last call.
  std::set<std::string> take_imports() { return std::exchange(imports_, {}); }
  // It gets all later changes, inferred ones too.
  void keep(Journal& journal) { journal_ = &journal; }
  // In place of what the factory would give. Call it before the first change.
  void attach(std::unique_ptr<Consequences> consequences) { consequences_ = std::move(consequences); }
  // Makes the tables fit for queries. Returns whether the catalogue has changed since the last call.
  bool settle();

 private:
  Consequences* consequences();
  int64_t noted(int64_t count, const Batch& batch, Origin origin, bool is_removal);
  void guard_shapes(const Batch& batch);
  void note_change_of_shapes();
  int64_t remove_own(const Batch& batch, Origin origin);
  int64_t add_own(const Batch& batch, Origin origin);
  int64_t add(const Batch& batch, BatchResources& resources, Origin origin);
  int64_t remove(const Batch& batch, BatchResources& resources, Origin origin);
  int64_t change_in_company(const Batch& batch, bool is_removal);
  bool is_met(Need need) const;
  void meet(Need need);
  std::unique_ptr<Claim> claim(std::span<const PlannedBatch> batches);
  Tables& tables();
  void save(Schema& schema);

  Store store_;
  Traits traits_;
  bool is_by_owner_;
  Journal* journal_ = nullptr;
  // Until it has locked or written anything, a writer can leave the others and wait without holding them up.
  bool can_step_back_;
  std::optional<Tables> tables_;
  // Whether they were read while no other writer could change them.
  bool has_lasting_tables_ = false;
  std::set<Key> doubted_entries_;
  std::optional<std::unique_ptr<Consequences>> consequences_;
  std::map<Shape, int64_t> changed_rows_;
  IdSet emptied_graphs_;
  std::set<std::string> imports_;
  bool catalogue_changed_ = false;
  bool removes_from_all_ = false;
  bool has_large_batch_ = false;
  std::optional<HashFilter> stored_hashes_;
  bool must_announce_ = false;
};

// How large a batch may grow, by maintenance_work_mem.
size_t batch_bytes();

}  // namespace rqlstore::store
