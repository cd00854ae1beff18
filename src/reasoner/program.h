#pragma once

#include <map>
#include <set>
#include <string>
#include <vector>

#include "reasoner/delta.h"

namespace rqlstore::reasoner {

// Rules specialized to a store's schema. "(?p rdfs:domain ?c), (?x ?p ?y) -> (?x rdf:type ?c)" becomes a
// clause for each domain, which names its tables and runs only when they change.
struct Program {
  std::map<std::string, Clause> clauses;  // by identity
  std::vector<Atom> axioms;               // the patterns that were filled in
  std::set<Id> cells;                     // of the lists that were read

  // Whether specializing again could give something else.
  bool is_affected_by(const DeltaIndex& changes) const;
};

Program specialize(View& view, const std::vector<rules::Rule>& rules);

// The atoms that specializing fills in. There are none unless the rule reads a list, or an axiom tells it
// which class or property to match.
std::vector<Atom> axioms_of(const Clause& clause);

}  // namespace rqlstore::reasoner
