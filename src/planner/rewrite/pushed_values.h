#pragma once

#include "planner/rewrite/estimates.h"

// PostgreSQL cannot hand a join's values to a union of joins, a grouping or a path, so the algebra has to.
namespace rqlstore::planner::rewrite {

// What is known around a Subquery step when it is taken.
struct Surroundings {
  const Pattern& steps;    // those before it in its pattern, and the pattern's filters
  const Variables& outer;  // bound outside the pattern
  double outer_rows;       // for how many rows the pattern is evaluated
};

// For each column of the step, the leaf whose value it must have, or null.
std::vector<ExprPtr> known_columns(const Step& step, const Pattern& filters, const Variables& bound);

// For how many rows the steps bind these leaves, counting only the steps that have to do with them.
double rows_with(const std::vector<ExprPtr>& leaves, const Surroundings& around, Estimator& estimator);

// Whether to run the query for each set of known values, rather than once.
bool should_push(const QueryPtr& query, const std::vector<ExprPtr>& known, const Surroundings& around,
                 Estimator& estimator, Context& context);

// The query, with filters for the known values as deep inside as they can go in one step.
QueryPtr pushed(const QueryPtr& query, const std::vector<ExprPtr>& known);

}  // namespace rqlstore::planner::rewrite
