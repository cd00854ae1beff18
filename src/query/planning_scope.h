#pragma once

#include <vector>

#include "pg/join_estimates.h"
#include "pg/join_search.h"
#include "pg/session.h"

namespace rqlstore::query {

// What PostgreSQL's planner needs to know to plan translated queries well, for as long as this lives.
class PlanningScope {
 public:
  // `dictionaries` are those of the stores that the statement reads, and empty if it reads other tables too.
  explicit PlanningScope(const std::vector<Oid>& dictionaries);

 private:
  pg::LocalSettings settings_;
  pg::JoinEstimates join_estimates_;
  pg::PrunedJoinSearch join_search_;
};

}  // namespace rqlstore::query
