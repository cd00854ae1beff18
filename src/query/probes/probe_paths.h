#pragma once

#include <vector>

#include "query/probes/probe_query.h"

extern "C" {
#include <nodes/pathnodes.h>
}

namespace rqlstore::query {

// Whether the statement has an equality whose sides are both unknown until it runs, or an IN list.
bool may_probe(Query* statement, ParamListInfo bound);

// While this lives, PostgreSQL is offered further paths for the calls: each runs a translation that starts
// from values of the tables that the call is joined with, or from those of a list.
class ProbePaths {
 public:
  // With `has_constants` the plan is a shape's.
  ProbePaths(const std::vector<InlinedCall>& calls, bool has_constants);
  ~ProbePaths();
  ProbePaths(const ProbePaths&) = delete;
  ProbePaths& operator=(const ProbePaths&) = delete;

  // Keeps the translation of a call, given by its position, apart from the query around it.
  static void mark(Query* translation, size_t call);

 private:
  static void after_paths(PlannerInfo* root, RelOptInfo* subquery, Index number, RangeTblEntry* entry);

  const std::vector<InlinedCall>& calls_;
  bool has_constants_;
  ProbePaths* outer_;
};

}  // namespace rqlstore::query
