#pragma once

#include <string>

#include "planner/translate.h"

namespace rqlstore::planner {

// Which triples of a store to list, for those functions that cannot read a union's tables. The parameters
// "subject", "predicate", "object" and "graph" narrow them.
struct Quads {
  enum class Graphs : uint8_t {
    kEach,    // a row for each graph that a triple is in, and null for the unnamed one
    kMerged,  // a row for each triple
    kUnnamed,
    kNamed,   // the one of the parameter
    kListed,  // one row if the store has that one or, without the parameter, any
  };

  Graphs graphs = Graphs::kMerged;
  bool with_inferred = false;
  bool by_value = false;

  std::string text() const;
};

// The query is the text of a Quads. The columns are subject, predicate, object and graph.
Translation translate_quads(const Request& request, Catalog& catalog);

}  // namespace rqlstore::planner
