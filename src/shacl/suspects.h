#pragma once

#include "shacl/plan.h"
#include "store/write/journal.h"

namespace rqlstore::shacl {

// The focus nodes of one shape that some changes may have made fail it, and the constraints that they may
// fail.
struct Suspects {
  const Shape* shape;
  Focus focus;  // all its targets, or those among the nodes
  Nodes nodes;
  std::vector<const Constraint*> constraints;
};

std::vector<Suspects> suspects_of(const store::Store& store, Plan& plan, const store::Journal& journal);

}  // namespace rqlstore::shacl
