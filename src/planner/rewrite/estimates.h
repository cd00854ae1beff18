#pragma once

#include <map>

#include "planner/rewrite/bindings.h"
#include "planner/rewrite/context.h"

namespace rqlstore::planner::rewrite {

// Rough sizes, for the few choices that SQL cannot leave to PostgreSQL: whether a subquery is run once or for
// each row, and from which end a path is walked.
struct Estimate {
  double rows = 1;
  double work = 0;  // in rows that a scan could read in that time
};

class Estimator {
 public:
  explicit Estimator(Context& context) : context_(context) {}

  // For each set of values of the variables that are bound.
  Estimate of(const Pattern& pattern, Variables bound);
  // `known` tells for each column whether its value is given.
  Estimate of(const QueryPtr& query, const std::vector<bool>& known);

 private:
  Estimate of(const Step& step, const Variables& bound);
  Estimate of_triples(const Step& step, const Variables& bound);
  Estimate of_walk(const Step& step, const Variables& bound);
  Estimate of_select(const Select& select, const std::vector<bool>& known);

  Context& context_;
  std::map<std::pair<QueryPtr, std::vector<bool>>, Estimate> queries_;
};

// Whether a filter on an output is the same as one on the pattern.
bool passes_filters(const Select& select);

}  // namespace rqlstore::planner::rewrite
