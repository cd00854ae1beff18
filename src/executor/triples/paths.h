#pragma once

namespace rqlstore::executor {

// Has PostgreSQL's planner read each table that stands for a planner::TripleScan through our node, and tells
// it what that costs.
void offer_triple_scans();

}  // namespace rqlstore::executor
