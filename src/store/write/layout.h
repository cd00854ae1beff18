#pragma once

#include <vector>

#include "store/catalogue/dictionary.h"
#include "store/catalogue/tables.h"
#include "store/write/hierarchy.h"

namespace rqlstore::store {

// Makes the tables follow the catalogue: decides who has a table, where rows live and what inherits from
// what.
class Layout {
 public:
  struct Candidate {
    Hierarchy* hierarchy;
    Hierarchy::Node* node;
    int64_t rows;
    bool has_table = false;
  };

  Layout(const Store& store, Tables& tables) : store_(store), tables_(tables) {}

  // Of the candidates, those that deserve a table, given how many classes and properties keep theirs.
  std::vector<Candidate> choose(std::vector<Candidate> candidates, std::array<size_t, 2> taken) const;
  void give_table(const Candidate& candidate, Dictionary& dictionary);
  void take_table(Hierarchy& hierarchy, Id id);

  // Call after the labels are up to date. Moves the rows of every node that the hierarchy has read, if they
  // belong elsewhere now, and links the tables anew if `relink` says so or one came or went.
  void arrange(Hierarchy& hierarchy, bool relink);

 private:
  void move_rows(Sort sort, const Placement& from, const Placement& to,
                 const std::vector<const Entry*>& entries);

  const Store& store_;
  Tables& tables_;
  std::array<std::vector<Id>, 2> changed_owners_;
};

// Whether a class or property with this many direct rows may have a table of its own.
bool can_have_table(const Entry& entry, int64_t rows);

// The features that an entry's rows give a table.
uint32_t features_in(const TableInfo& table, Id entry, uint32_t kinds);

}  // namespace rqlstore::store
