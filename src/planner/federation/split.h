#pragma once

#include "planner/algebra.h"
#include "planner/schema.h"
#include "planner/translate.h"

namespace rqlstore::planner::federation {

// What rewrite::rewritten() is to a store that has its own triples. Each step that reads triples goes into a
// Fragment, which a step::Remote stands for.
QueryPtr split(const QueryPtr& query, Schema& schema, uint32_t rewrites);

// Those that the SQL of a union has no use for.
inline constexpr uint32_t kLocalRewrites = kTripleScans | kShapes | kPushedValues;

}  // namespace rqlstore::planner::federation
