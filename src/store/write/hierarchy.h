#pragma once

#include <map>
#include <optional>
#include <vector>

#include "store/catalogue/entry.h"
#include "store/catalogue/store.h"

namespace rqlstore::store {

// The classes or the properties that one step of a write looks at. Entries are read on demand, changed in
// place, and written back by save(), so that memory follows the change and not the schema.
class Hierarchy {
 public:
  struct Node : Entry {
    std::optional<Entry> stored;  // as the catalogue has it
    ItemPointerData place{};
    int64_t arriving_rows = 0;
    bool is_removed = false;
  };

  Hierarchy(const Store& store, Sort sort);

  Sort sort() const { return sort_; }
  Node* find(Id id);
  Node& at(Id id);
  Node& ensure(Id id, std::string_view uri);
  // Everything read or made so far, by id.
  std::map<Id, Node>& nodes() { return nodes_; }

  // Says that the node's parents, domains or ranges have changed.
  void touch(const Node& node) { touched_.push_back(node.id); }
  // Brings the labels of touched nodes and those below them up to date. Returns whether any were touched.
  bool relabel();
  // Reads the nodes that the catalogue has at or below these.
  std::vector<Node*> read_descendants(const std::vector<Id>& ids);

  // Returns the number of rows written.
  int64_t save();

 private:
  const Store& store_;
  Sort sort_;
  pg::Table table_;
  pg::Scan by_id_;
  std::map<Id, Node> nodes_;
  std::vector<Id> touched_;
};

}  // namespace rqlstore::store
