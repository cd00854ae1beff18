#pragma once

#include <span>
#include <unordered_set>

#include "planner/algebra.h"

// Which variables a step binds, which it needs, and which are bound for certain.
namespace rqlstore::planner::rewrite {

using Variables = std::unordered_set<Variable>;

inline bool is_variable(const ExprPtr& expr) { return expr->op == Op::kVariable; }
inline bool is_among(const ExprPtr& expr, const Variables& variables) {
  return is_variable(expr) && variables.contains(expr->variable);
}
inline bool is_same_variable(const ExprPtr& left, const ExprPtr& right) {
  return is_variable(left) && is_variable(right) && left->variable == right->variable;
}
// Whether an operand has a value, given the variables that have.
inline bool is_known(const ExprPtr& operand, const Variables& bound) {
  return !is_variable(operand) || bound.contains(operand->variable);
}

// The variables among some leaves, each once.
std::vector<ExprPtr> variables_among(std::span<const ExprPtr> leaves);
// Those that the steps bind unless they are bound already, if only within an Optional.
std::vector<ExprPtr> variables_of(std::span<const Step> steps);
void add_variables(std::span<const Step> steps, Variables& variables);
// The variables that a step reads and cannot bind, its own inner ones among them.
std::vector<Variable> inputs_of(const Step& step);

// Whether the step finds its operands in the store, so that none is null.
bool reads_store(const Step& step);
// Whether the variable is not null in any solution of the pattern.
bool is_certain(const Pattern& pattern, Variable variable);
// The two sides of a filter that says that two leaves are the same term. Null for any other step.
const std::vector<ExprPtr>* equated_by(const Step& step);

// The steps between two Optionals, which can be taken in any order.
struct Segment {
  size_t begin;
  size_t end;
};
Segment segment_around(const Pattern& pattern, size_t position);
// The position of the first step that binds the variable; the pattern's size if none does.
size_t first_binder(const Pattern& pattern, Variable variable);

}  // namespace rqlstore::planner::rewrite
