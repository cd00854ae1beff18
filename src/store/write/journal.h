#pragma once

#include <compare>
#include <map>
#include <set>
#include <string>

#include "store/catalogue/store.h"
#include "store/write/batch.h"

namespace rqlstore::store {

// What some writes have added and removed, for a check that looks only at that. It may have more than has
// changed.
struct Journal {
  struct Key {
    std::string uri;  // a class, or a predicate
    bool is_class;
    bool is_removal;

    auto operator<=>(const Key&) const = default;  // NOLINT(modernize-use-nullptr): a false alarm
  };
  // In their stored form.
  struct Ends {
    std::set<std::string> subjects;
    std::set<std::string> objects;
  };

  void note(const Batch& batch, bool is_removal);
  void give_up();

  std::map<Key, Ends> changes;
  // If so, it has no changes, and anything may have changed.
  bool is_incomplete = false;
  size_t bytes = 0;
};

// This transaction's, for a store with enforced shapes. It is handed to the check just before the commit.
Journal& journal_for_commit(const Store& store);

using CommitCheck = void (*)(Oid header_table, const Journal& journal);
void set_commit_check(CommitCheck check);

}  // namespace rqlstore::store
