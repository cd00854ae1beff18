// Variables.
#include <fmt/core.h>

#include "parser/limits.h"
#include "planner/rql/translator.h"
#include "types/utf8.h"

namespace rqlstore::planner::from_rql {

ExprPtr Translator::new_variable(std::string name, Type type) {
  constexpr size_t kMostVariables = 10 * limits::kTables;
  schema_.catalog().check_interrupts();
  if (views_.variables == kMostVariables) {
    throw Error(sqlstate::kStatementTooComplex,
                fmt::format("query needs more than {} variables", kMostVariables));
  }
  return make_expr({.op = Op::kVariable,
                    .type = std::move(type),
                    .text = std::move(name),
                    .variable = views_.variables++});
}

const Value* Translator::find_variable(const Node& node) const {
  if (!is_variable_form(node) && !is_list(node)) return nullptr;
  const std::string name = is_list(node) ? "?" + node.text : node.text;
  for (const Scope* scope = scope_; scope != nullptr; scope = scope->outer) {
    if (const auto found = scope->variables.find(name); found != scope->variables.end())
      return &found->second;
  }
  return nullptr;
}

// Makes a value fit to be an operand, and to be used many times.
Value Translator::simplified(Value value, Pattern& pattern) {
  for (Value& member : value.members) member = simplified(std::move(member), pattern);
  // A variable of an optional path must be its own, to be null where the path does not match.
  if (value.is_tuple() || (value.expr->is_leaf() && !scope_->in_optional)) return value;
  const ExprPtr variable = new_variable("value", value.expr->type);
  pattern.push_back({step::Extend{value.expr}, {variable}});
  value.expr = variable;
  return value;
}

void Translator::declare(const Node& variable, Value value, Pattern& pattern) {
  if (variable.kind != Kind::kName) {
    const Hierarchy role =
        variable.kind == Kind::kPropertyVariable ? Hierarchy::kProperty : Hierarchy::kClass;
    if (value.is_tuple() || value.expr->type.role.value_or(role) != role ||
        (value.expr->type.is_certain && (value.expr->type.kinds & xsd::kResource) == 0)) {
      throw mismatch(variable, fmt::format("{} stands for {}, and cannot be {}", quoted(variable),
                                           Type::member_of(role).describe(), describe(value)));
    }
    Type type = value.expr->type;
    type.role = role;
    value.expr = with_type(value.expr, std::move(type));
  }
  Value simple = simplified(std::move(value), pattern);
  scope_->variables[variable.text] = std::move(simple);
}

Error Translator::unbound(const Node& variable) {
  Error error(sqlstate::kUndefinedVariable, fmt::format("variable {} is not bound", quoted(variable)));
  constexpr size_t kMostListed = 12;
  std::string bound;
  size_t listed = 0;
  for (const Scope* scope = scope_; scope != nullptr; scope = scope->outer) {
    for (const auto& [name, value] : scope->variables) {
      if (++listed <= kMostListed) bound += (bound.empty() ? "" : ", ") + utf8::excerpt(name, 40);
    }
  }
  if (!bound.empty()) {
    error.hint =
        fmt::format("The variables here are {}{}.", bound, listed > kMostListed ? " and others" : "");
  }
  if (variable.kind != Kind::kName) return std::move(error).at(variable.offset);
  // A short name was probably meant as a variable, and a longer one as a class or property.
  Error unknown = names_.unknown(variable);
  if (bound.empty() || (variable.text.size() > 2 && !unknown.hint.empty())) return unknown;
  error.message += ", and no class or property has that name";
  return std::move(error).at(variable.offset);
}

}  // namespace rqlstore::planner::from_rql
