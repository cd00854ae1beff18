#pragma once

#include <map>
#include <optional>
#include <set>
#include <string>
#include <utility>

#include "store/catalogue/tables.h"
#include "store/write/batch.h"
#include "store/write/hash_filter.h"
#include "store/write/rows.h"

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
  // For a change that the caller has made to a table of the catalogue.
  void note_catalogue_change() { catalogue_changed_ = true; }
  void finish();

  // The objects of the owl:imports statements that were given to add() since the last call.
  std::set<std::string> take_imports() { return std::exchange(imports_, {}); }
  // In place of what the factory would give. Call it before the first change.
  void attach(std::unique_ptr<Consequences> consequences) { consequences_ = std::move(consequences); }
  // Makes the tables fit for queries. Returns whether the catalogue has changed since the last call.
  bool settle();

 private:
  Consequences* consequences();
  void save(Schema& schema);

  Store store_;
  std::optional<Tables> tables_;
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
