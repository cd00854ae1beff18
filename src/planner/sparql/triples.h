#pragma once

#include <string>
#include <vector>

#include "planner/sparql/names.h"

namespace rqlstore::planner::from_sparql {

// A place in a triple.
struct Slot {
  enum class Sort : uint8_t { kConstant, kVariable, kBlank, kPath, kSearch, kListMember };
  Sort sort;
  // The stored term, the variable's name, or "_:" and a label. No query can write the label of a [].
  std::string text;
  const Node* node;
};

struct TriplePattern {
  Slot subject;
  Slot predicate;
  Slot object;
  const Node* graph = nullptr;        // in a template
  std::optional<Slot> position = {};  // of a list's member
};

// Appends the triples that a kTriples abbreviates, in the order written. The lists on either side of
// text:query stay as they are, and so does the one after list:index.
void expand_triples(const Node& triples, Names& names, std::vector<TriplePattern>& patterns);

// The local name of an IRI in Jena's list: namespace, or else nothing.
std::string_view list_function_of(std::string_view iri);

// What a template may hold besides constants.
struct Allowed {
  const char* place;  // for messages
  bool variables;
  bool blanks;
  bool graphs;
};

// Throws unless the group is such a template.
std::vector<TriplePattern> expand_template(const Node& group, Names& names, const Allowed& allowed);

}  // namespace rqlstore::planner::from_sparql
