#pragma once

#include <array>
#include <string_view>

#include "planner/algebra.h"

// The words of a request to a member, which docs/unions.md shows.
namespace rqlstore::planner::federation {

struct Operator {
  Op op;
  std::string_view name;
  size_t least_arguments;
  size_t most_arguments;
  // The values that Expr::text can have, each between spaces. Empty if it has none, and "*" for any.
  std::string_view texts = {};

  bool takes(size_t arguments, std::string_view text) const;
};

// Null for those that a member is not asked to evaluate.
const Operator* find_operator(Op op);
const Operator* find_operator(std::string_view name);

// In the order of Aggregate::Function.
inline constexpr std::array<std::string_view, 10> kAggregateNames = {
    "count", "sum", "average", "minimum", "maximum", "sample", "term-sum", "concatenation", "first", "last"};

inline constexpr size_t kDeepestRequest = 400;

}  // namespace rqlstore::planner::federation
