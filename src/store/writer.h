#pragma once

#include <map>
#include <optional>
#include <string>

#include "store/batch.h"
#include "store/tables.h"

namespace rqlstore::store {

class Schema;

// One change to a store, in any number of batches. Dictionary, catalogue and tables agree after each batch;
// indexes and statistics are ready after finish().
class Writer {
 public:
  // The store must have been opened for writing.
  explicit Writer(Store store);
  ~Writer();
  Writer(const Writer&) = delete;
  Writer& operator=(const Writer&) = delete;

  const Store& store() const { return store_; }

  // The batch must be sorted. These return how many of its triples entered or left their graph.
  int64_t add(const Batch& batch);
  int64_t remove(const Batch& batch);
  // Prefixes that the store already has keep their meaning.
  void add_prefixes(const std::map<std::string, std::string>& prefixes);
  // For a change that the caller has made to a table of the catalogue.
  void note_catalogue_change() { catalogue_changed_ = true; }
  void finish();

 private:
  void save(Schema& schema);

  Store store_;
  Tables tables_;
  std::map<Shape, int64_t> changed_rows_;
  IdSet emptied_graphs_;
  bool catalogue_changed_ = false;
};

// How large a batch may grow, by maintenance_work_mem.
size_t batch_bytes();

}  // namespace rqlstore::store
