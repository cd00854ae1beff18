#pragma once

#include <functional>
#include <optional>

#include "pg/spool.h"
#include "store/write/writer.h"

namespace rqlstore::store {

// Statements to remove and to add, gathered while the store is still being read, in bounded memory.
class Change {
 public:
  // Terms in their stored form.
  struct Triple {
    std::string_view subject;
    std::string_view predicate;
    std::string_view object;

    bool operator==(const Triple&) const = default;
  };
  struct Counts {
    int64_t added = 0;
    int64_t removed = 0;
  };

  // The empty graph is the unnamed one.
  void remove(const Triple& triple, std::string_view graph) { put(removals_, triple, graph); }
  void add(const Triple& triple, std::string_view graph) { put(additions_, triple, graph); }

  // All removals, then all additions.
  Counts apply(Writer& writer);

  // Applies what `gather` finds in a new snapshot. As an UPDATE would, it looks again if another writer has
  // changed one of the subjects meanwhile.
  static Counts find_and_apply(Writer& writer, const std::function<void(Change&)>& gather);

 private:
  struct Statements {
    pg::Spool all{4};
    // Only for find_and_apply() among other writers, and only while the batch is not large.
    std::optional<Batch> first;
  };

  void put(Statements& statements, const Triple& triple, std::string_view graph);
  bool reserve(Writer& writer);

  Statements removals_;
  Statements additions_;
  Shard shard_;
  int64_t strays_ = 0;
};

// The start of the labels of a change's new blank nodes. It is random, but all the shards of a set must agree
// on it, so there it follows from the change's text.
std::string new_blank_label(const Store& store, std::string_view text);

}  // namespace rqlstore::store
