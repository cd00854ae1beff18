#pragma once

#include <string>
#include <vector>

#include "reasoner/delta.h"

namespace rqlstore::reasoner {

// Which of a clause's conclusions are wanted. Any but kAll needs a head whose class or property is a
// constant.
enum class Filter : uint8_t {
  kAll,
  kNew,         // that the tables and the hierarchy do not hold yet
  kUnasserted,  // that do not follow from an asserted triple by the hierarchy alone
  kAsserted,    // that are asserted just so
  kRedundant,   // that have an inferred row, which the hierarchy implies from another
};

// One evaluation of a clause.
struct Search {
  const Clause& clause;
  Filter filter = Filter::kAll;
  // If set, this atom (the head, or one of the body) matches only the seeds.
  const Atom* seeded = nullptr;
  const Seeds* seeds = nullptr;
  // Otherwise only those of the head are returned.
  bool wants_all_variables = false;
};

// What a variable holds in one query. The tables keep resources and literals in different columns, and a
// join on either is slow, so a variable that can hold both takes two queries.
enum class Holds : uint8_t { kAnything, kResource, kLiteral, kComputedUri };

struct ClauseSql {
  std::string text;  // empty if nothing can match
  pg::Arguments arguments;
  std::vector<int> variables;  // of the columns
};

// The rows that an atom of the clause's body reads. Those of a link only tell whether there are any.
const Source& source_of(View& view, const Clause& clause, const Atom& atom);

// Variables that hold kAnything must occur only once, as an object.
ClauseSql clause_sql(View& view, const Search& search, const std::vector<Holds>& holds);

}  // namespace rqlstore::reasoner
