#pragma once

#include <vector>

#include "planner/algebra.h"
#include "planner/rewrite/context.h"

namespace rqlstore::planner::federation {

// A step that is to be sent, or else taken on the union's side.
struct Lowered {
  Step step;
  // It has an auxiliary variable that another step reads, so its rows are fewer solutions than they seem.
  bool may_repeat = false;
};

// Says what a step means in steps that read no table of the union's own. Whatever follows from hierarchies
// that the members do not share is joined on the union's side.
std::vector<Lowered> lowered(Step step, rewrite::Context& context);

}  // namespace rqlstore::planner::federation
