#pragma once

#include <array>
#include <string>
#include <vector>

#include "types/term.h"

// Rules in the syntax of Jena's general-purpose reasoner.
namespace rqlstore::rules {

// A variable or a constant.
struct Term {
  int variable = -1;
  std::string text;  // a constant in its stored form
  Id id = 0;         // of a constant that was read from a store

  static Term of_variable(int number) { return {number, {}, 0}; }
  static Term constant(std::string_view text, Id id = 0) { return {-1, std::string(text), id}; }
  bool is_variable() const { return variable >= 0; }
  bool is_literal() const { return !is_variable() && decode(text).is_literal(); }
};

// A triple pattern.
struct Atom {
  Term subject;
  Term predicate;
  Term object;
  int offset = -1;

  std::array<const Term*, 3> terms() const { return {&subject, &predicate, &object}; }
};

// A use of a built-in.
struct Call {
  std::string name;
  std::vector<Term> arguments;
  int offset = -1;
};

struct Rule {
  std::string name;  // may be empty
  std::string text;  // as written, after the prefixes that it uses
  int offset = -1;
  std::vector<std::string> variables;
  std::vector<Atom> body;
  std::vector<Call> calls;
  std::vector<Atom> head;
};

}  // namespace rqlstore::rules
