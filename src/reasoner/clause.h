#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "parser/rules/rule.h"
#include "store/catalogue/consequences.h"

namespace rqlstore::reasoner {

using rules::Atom;
using rules::Call;
using rules::Term;
using store::Fact;
using store::Key;
using store::Sort;

// Where the triples that match an atom are.
enum class Shape : uint8_t {
  kClass,
  kAnyClass,
  kProperty,
  kAnyProperty,
  kClassLink,  // the catalogue has these two, with all their transitive consequences
  kPropertyLink,
};
Shape shape_of(const Atom& atom);
inline bool is_link(Shape shape) { return shape >= Shape::kClassLink; }
inline Sort linked_sort(Shape link) { return link == Shape::kClassLink ? Sort::kClass : Sort::kProperty; }

inline bool has_constant_key(const Atom& atom) {
  return shape_of(atom) != Shape::kAnyClass && shape_of(atom) != Shape::kAnyProperty;
}
// Whether the atom is about the schema: it uses the vocabulary of RDFS or OWL for classes and properties.
bool is_axiom(const Atom& atom);

// Whether its triples need rows of their own, even where a subproperty implies them.
bool shapes_catalogue(const Atom& atom);

// The facts of an axiom or a list, which many clauses may share.
using Premises = std::shared_ptr<const std::vector<Fact>>;

// What the engine runs: a rule with one head, and with the schema filled in.
struct Clause {
  std::string rule;  // its name
  std::vector<Atom> body;
  std::vector<Call> calls;  // a result is the last argument
  Atom head;
  int variable_count = 0;
  std::vector<Premises> premises;  // that were filled in

  // The clause that concludes each triple of a class or property from itself.
  static Clause copying(const Atom& atom) { return {{}, {atom}, {}, atom, 2, {}}; }

  Term new_variable() { return Term::of_variable(variable_count++); }
  bool binds(int variable) const;
  bool computes() const;
  // Whether the variable can only be rdf:_1, rdf:_2 and so on.
  bool is_membership(const Term& variable) const;
  void substitute(int variable, const Term& value);
  // Equal for clauses that conclude the same from the same.
  std::string identity() const;
};

// A clause for each head of the rule.
std::vector<Clause> clauses_of(const rules::Rule& rule);

// Rewrites what the tables cannot match as it stands: numbers, owl:Thing, datatypes, and variable predicates,
// which may also stand for rdf:type and the links. The results together mean the same; there may be none.
std::vector<Clause> lower(Clause clause);

}  // namespace rqlstore::reasoner
