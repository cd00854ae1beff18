#pragma once

#include <cstddef>

#include "pg/guard.h"

extern "C" {
#include <nodes/pg_list.h>
#include <nodes/primnodes.h>
}

// PostgreSQL's trees and lists, as C++ sees them.
namespace rqlstore::pg {

template <typename Tree>
Tree* copy_node(const Tree* tree) {
  return static_cast<Tree*>(call([tree] { return copyObjectImpl(tree); }));
}

// The members of a list of pointers, for a range-based loop. It has no destructor, and so may be used inside
// call().
template <typename Item>
struct Items {
  struct Iterator {
    const List* list;
    int position;

    Item* operator*() const { return static_cast<Item*>(list_nth(list, position)); }
    void operator++() { ++position; }
    bool operator!=(const Iterator& other) const { return position != other.position; }
  };
  const List* list;

  Iterator begin() const { return {list, 0}; }
  Iterator end() const { return {list, list_length(list)}; }
};

template <typename Item>
Items<Item> items(const List* list) {
  return {list};
}

// PostgreSQL 15 declares its walkers' callbacks without arguments, which means something else in C++.
#if PG_VERSION_NUM < 160000
template <typename Result, typename Context>
auto walker(Result (*visit)(Node*, Context*)) {
  return reinterpret_cast<Result (*)()>(reinterpret_cast<void (*)()>(visit));
}
#else
template <typename Result, typename Context>
auto walker(Result (*visit)(Node*, Context*)) {
  return visit;
}
#endif

inline Node* as_node(void* tree) { return static_cast<Node*>(tree); }

inline Node* without_relabeling(void* expression) {
  while (IsA(expression, RelabelType)) expression = static_cast<RelabelType*>(expression)->arg;
  return as_node(expression);
}

}  // namespace rqlstore::pg
