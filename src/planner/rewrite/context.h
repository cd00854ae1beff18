#pragma once

#include "planner/algebra.h"
#include "planner/schema.h"

namespace rqlstore::planner::rewrite {

// What the rules share while they work on one query.
class Context {
 public:
  Context(Schema& schema, uint32_t rewrites) : schema_(schema), rewrites_(rewrites) {}

  Schema& schema() const { return schema_; }
  void switch_off(uint32_t rewrites) { rewrites_ &= ~rewrites; }
  bool uses(Rewrite rewrite) const { return (rewrites_ & rewrite) != 0; }
  // The class or property that an operand names, or null.
  const Entry* entry(Hierarchy hierarchy, const ExprPtr& operand) const {
    return schema_.find(hierarchy, *operand);
  }

  // A new variable, with the name and type of another.
  ExprPtr variable_like(const Expr& other);
  ExprPtr variable(std::string name, Type type);
  // Shared nodes can make a small query a huge tree. Throws once too many have been visited, or on a cancel.
  void count_visit();

 private:
  Schema& schema_;
  uint32_t rewrites_;
  // Far above the front ends' numbers.
  Variable next_variable_ = Variable{1} << 30;
  size_t visits_ = 0;
};

}  // namespace rqlstore::planner::rewrite
