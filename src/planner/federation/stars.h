#pragma once

#include <set>
#include <vector>

#include "planner/federation/fragment.h"
#include "planner/rewrite/bindings.h"
#include "planner/rewrite/context.h"

namespace rqlstore::planner::federation {

// Steps that the same members answer together: on shards those about one subject, and in a whole store all
// that are joined.
class Star {
 public:
  // The step must be one that can_send().
  Star(Step step, rewrite::Context& context);

  // These take the other in if they can. `outside` are the variables that may be bound before the step.
  bool absorb(Star& other);
  bool absorb(const Step& filter_or_optional, const rewrite::Variables& outside);
  // Says that a variable has this constant or parameter for its value.
  void fix(const ExprPtr& variable, const ExprPtr& value);

  const Pattern& pattern() const { return pattern_; }
  // Each with the type that these steps alone give it.
  const std::vector<ExprPtr>& variables() const { return variables_; }
  bool is_certain(Variable variable) const { return certain_.contains(variable); }
  // Its rows may then be fewer than its solutions, so it must keep all its variables.
  bool may_repeat() const { return may_repeat_; }
  void let_repeat() { may_repeat_ = true; }

  Fragment fragment(std::vector<ExprPtr> outputs) const;

 private:
  bool can_take(const Step& step, size_t depth) const;
  bool can_take(const Expr& expr, size_t depth) const;
  void note_variables(const Step& step, bool is_required);

  rewrite::Context* context_;
  std::set<size_t> sets_;
  bool is_sharded_ = false;
  ExprPtr subject_;
  bool meets_copies_;
  bool may_repeat_;
  Pattern pattern_;
  std::vector<ExprPtr> variables_;
  rewrite::Variables certain_;
};

// Whether it is a step that a member answers as the union would.
bool can_send(const Step& step, rewrite::Context& context);
// The same for an expression without subqueries.
bool can_send(const Expr& expr);

// A step's operands and the name of its graph.
std::vector<ExprPtr> leaves_of(const Step& step);

}  // namespace rqlstore::planner::federation
