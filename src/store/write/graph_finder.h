#pragma once

#include <map>
#include <string>
#include <unordered_map>

#include "store/catalogue/dictionary.h"
#include "store/read/describe.h"
#include "store/write/change.h"

namespace rqlstore::store {

// Tells which graphs assert a triple, in the running statement's snapshot.
class GraphFinder {
 public:
  explicit GraphFinder(const Store& store);

  // The graphs' URIs, with the empty one for the unnamed graph. The object must be spelled as it is stored.
  std::vector<std::string> graphs_of(const Change::Triple& triple);

 private:
  // The property, or 0 for a class, and the resource or literal.
  using Key = std::tuple<Id, Id, std::string>;
  using Rows = std::map<Key, std::vector<Id>>;
  const Rows& rows_of(Id subject);

  Oid dictionary_table_;
  Describer describer_;
  // A subject's rows are read together, so that one with very many is not read again for each.
  std::unordered_map<Id, Rows> subjects_;
  size_t rows_kept_ = 0;
};

}  // namespace rqlstore::store
