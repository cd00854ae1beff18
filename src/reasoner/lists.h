#pragma once

#include <map>
#include <set>
#include <vector>

#include "reasoner/view.h"

namespace rqlstore::reasoner {

struct List {
  std::vector<Term> members;
  Premises premises;
};

// The lists that start at these cells and end at rdf:nil. Adds every cell that it looks at to `cells`.
std::map<Id, List> read_lists(View& view, const std::set<Id>& starts, std::set<Id>& cells);

// Replaces a list built-in, which the clause no longer has, by what it says of the list's members.
std::vector<Clause> expand_list_call(Clause clause, const Call& call, const List& list);

}  // namespace rqlstore::reasoner
