#pragma once

#include "planner/shacl/translator.h"

namespace rqlstore::planner::shacl {

// A row of a check. Terms are in their stored form, and empty where they are unbound.
struct Result {
  const Check* check;
  std::string focus;
  std::string value;
  // A predicate that stands in the place of the shape's path.
  std::string predicate;
  std::string detail;
  // The solution of an embedded query.
  std::map<std::string, std::string> bindings;
};

// Names the resource, the value and what was expected.
std::string explanation(const Result& result, const Namer& namer);
// The literals that the shapes have for it, with the values of their placeholders.
std::vector<std::string> own_messages(const Result& result, const Namer& namer);

}  // namespace rqlstore::planner::shacl
