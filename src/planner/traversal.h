#pragma once

#include <functional>
#include <vector>

#include "planner/algebra.h"

namespace rqlstore::planner {

// Each is called before the node's parts are visited, and may be empty.
struct Visitor {
  std::function<void(const Expr&)> on_expr = {};
  std::function<void(const Step&)> on_step = {};
  std::function<void(const Query&)> on_query = {};
};

// Visits all that a node holds, at any depth. A shared node, other than a leaf, is visited once.
void traverse(const Expr& expr, const Visitor& visitor);
void traverse(const Query& query, const Visitor& visitor);
void traverse(const Step& step, const Visitor& visitor);

// Appends every variable that occurs.
template <typename Node>
void collect_variables(const Node& node, std::vector<Variable>& variables) {
  traverse(node, {.on_expr = [&variables](const Expr& expr) {
             if (expr.op == Op::kVariable) variables.push_back(expr.variable);
           }});
}

}  // namespace rqlstore::planner
