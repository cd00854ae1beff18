#pragma once

#include <set>

#include "store/catalogue/consequences.h"
#include "store/catalogue/tables.h"

// A writer that shares its store cannot tell whether a class, a property or a graph has lost its last triple,
// nor always build an index. That is left until the store is its alone.
namespace rqlstore::store {

struct Doubts {
  std::set<Key> entries;
  IdSet graphs;
};

// Tidies just before the transaction commits, unless others are writing then.
void tidy_at_commit(const Store& store, const Doubts& doubts);
// For a graph that is to stay listed though it is empty.
void keep_graph_at_commit(const Store& store, Id graph);
// Forgets every class and property that nothing speaks of any more. The store must not be shared.
void tidy_all(const Store& store);

// Those of the graphs that have no triples.
IdSet empty_graphs(const Tables& tables, const IdSet& graphs);

}  // namespace rqlstore::store
