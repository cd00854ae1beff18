#pragma once

#include <optional>
#include <string>

#include "store/catalogue/store.h"

namespace rqlstore::store {

// Terms in their stored form. What is absent matches anything, and the empty graph is the unnamed one.
struct Pattern {
  std::optional<std::string> subject;
  std::optional<std::string> predicate;
  std::optional<std::string> object;
  std::optional<std::string> graph;
  bool with_inferred = false;
  // A literal also matches those that SPARQL's "=" finds equal to it.
  bool by_value = false;
};

// The triples that match a pattern in the active snapshot, once each, from the tables that can hold them.
class Matches {
 public:
  struct Triple {
    std::string_view subject;
    std::string_view predicate;
    std::string_view object;
    std::vector<Id> graphs;  // that assert it
  };

  Matches(const Store& store, const Pattern& pattern);

  // The views are valid until the next call.
  std::optional<Triple> next();
  void close();

 private:
  std::optional<pg::Cursor> cursor_;
};

}  // namespace rqlstore::store
