#pragma once

#include <string>
#include <vector>

#include "planner/federation/fragment.h"

namespace rqlstore::planner::federation {

struct MemberRequest {
  std::string text;
  // What the union's side evaluates for $1, $2, ... The lists of the fragment's bindings follow them.
  std::vector<ExprPtr> arguments;
};

MemberRequest request_for(const Fragment& fragment);

}  // namespace rqlstore::planner::federation
