#pragma once

#include <vector>

#include "planner/algebra.h"
#include "planner/members.h"

namespace rqlstore::planner {

// A part of a query that each of some members answers by itself. It mentions no outer variable, so it is
// asked once, and whatever joins it does so on the union's side.
struct Fragment {
  // A variable's values in another query, with one column. They only spare rows, and are not sent if there
  // are more than `most`.
  struct Binding {
    ExprPtr variable;
    QueryPtr values;
    size_t most;
  };

  // A Select, or Groups over one. All that follows is about that Select.
  QueryPtr query;
  std::vector<const Member*> members;
  // What all its steps are about, if it goes to shards. Each shard answers for its own subjects.
  ExprPtr subject;
  // A constant or a parameter that the subject equals. Only one shard is then asked.
  ExprPtr known_subject;
  // Whether a shard must leave out its copies of other shards' statements.
  bool meets_copies = false;
  std::vector<Binding> bindings;

  std::vector<bool> nullable;  // for each column
  // Equal rows are either one solution, or separate ones, or there are none.
  bool may_repeat = false;
  bool is_bag = false;
  double rows = 0;
};

}  // namespace rqlstore::planner
