#pragma once

#include <unordered_map>

#include "planner/federation/stars.h"
#include "planner/rewrite/estimates.h"

namespace rqlstore::planner::federation {

// For some variables, a query that has all the values that they can take. A later fragment is sent those, and
// so spared the rows that would not be joined.
class KnownValues {
 public:
  struct Source {
    QueryPtr values;
    double rows;
  };

  const Source* find(Variable variable) const;
  // Keeps the smaller of two, unless this one is known to have no other values.
  void offer(Variable variable, Source source, bool is_narrower = false);
  // Takes what a step of the union's own knows, if it needs no other variable and gives the same each time.
  void offer(const Step& step, rewrite::Context& context);
  // Passes what is known of a subquery's operands on to the variables that it selects.
  void pass_into(const Step& subquery);

  // The rows that a star is expected to have, with what it can be sent.
  double rows_of(const Star& star, rewrite::Estimator& estimator) const;
  std::vector<Fragment::Binding> bindings_for(const Star& star, rewrite::Estimator& estimator) const;

 private:
  void pass_into(const Query& query, size_t column, const Source& source);

  std::unordered_map<Variable, Source> sources_;
};

}  // namespace rqlstore::planner::federation
