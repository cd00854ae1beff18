#include "planner/rewrite/context.h"

#include <fmt/core.h>

#include "parser/limits.h"
#include "types/error.h"

namespace rqlstore::planner::rewrite {

ExprPtr Context::variable_like(const Expr& other) { return variable(other.text, other.type); }

ExprPtr Context::variable(std::string name, Type type) {
  return make_expr(
      {.op = Op::kVariable, .type = std::move(type), .text = std::move(name), .variable = next_variable_++});
}

void Context::count_visit() {
  if (++visits_ % 1024 == 0) schema_.catalog().check_interrupts();
  if (visits_ > limits::kSqlBytes / 8)
    throw Error(sqlstate::kStatementTooComplex,
                fmt::format("query needs more than {} MB of SQL", limits::kSqlBytes >> 20));
}

}  // namespace rqlstore::planner::rewrite
