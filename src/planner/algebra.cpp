#include "planner/algebra.h"

#include <fmt/core.h>

#include "parser/limits.h"
#include "types/error.h"
#include "types/vocabulary.h"

namespace rqlstore::planner {

const Graphs* Step::graphs() const {
  const auto graphs_of = [](const auto& step) -> const Graphs* {
    if constexpr (requires { step.graphs; }) return &step.graphs;
    if constexpr (requires { step.statements.graphs; }) return &step.statements.graphs;
    return nullptr;
  };
  return std::visit(graphs_of, what);
}

ExprPtr make_expr(Expr expr) { return std::make_shared<const Expr>(std::move(expr)); }

ExprPtr make_condition(Op op, std::vector<ExprPtr> arguments, std::string text) {
  return make_expr({op, Type::boolean(), std::move(arguments), std::move(text)});
}

ExprPtr make_constant(const TermView& term) {
  return make_expr({.op = Op::kConstant, .type = Type::certain(xsd::kind_of(term)), .text = encode(term)});
}

ExprPtr make_constant(const Entry& entry) {
  return make_expr(
      {.op = Op::kConstant, .type = Type::member_of(entry.hierarchy), .text = entry.uri, .id = entry.id});
}

ExprPtr make_boolean(bool value) {
  return make_constant(TermView::literal(value ? "true" : "false", RQLSTORE_XSD "boolean"));
}

ExprPtr make_integer(int64_t value) {
  return make_constant(TermView::literal(std::to_string(value), RQLSTORE_XSD "integer"));
}

ExprPtr make_exists(Pattern pattern) {
  return make_expr(
      {.op = Op::kExists, .type = Type::boolean(), .query = make_query({Select{std::move(pattern)}, {}})});
}

ExprPtr with_type(const ExprPtr& expr, Type type) {
  Expr copy = *expr;
  copy.type = std::move(type);
  return make_expr(std::move(copy));
}

QueryPtr make_query(Query query) { return std::make_shared<const Query>(std::move(query)); }

QueryPtr make_select(Pattern pattern, std::vector<ExprPtr> outputs) {
  std::vector<Field> fields;
  fields.reserve(outputs.size());
  for (const ExprPtr& output : outputs)
    fields.push_back({output->op == Op::kVariable ? output->text : "value", output->type});
  return make_query({Select{std::move(pattern), std::move(outputs)}, std::move(fields)});
}

QueryPtr make_set(SetOperation::Kind kind, std::vector<QueryPtr> operands) {
  if (operands.size() == 1 && kind == SetOperation::Kind::kUnionAll) return operands[0];
  std::vector<Field> fields = operands[0]->fields;
  return make_query({SetOperation{kind, std::move(operands)}, std::move(fields)});
}

Step filter(ExprPtr condition) { return {step::Filter{std::move(condition)}}; }

bool links_hierarchy(std::string_view property) {
  return property == vocabulary::kType || property == vocabulary::kSubClassOf ||
         property == vocabulary::kSubPropertyOf;
}

void require_width(size_t columns, int offset) {
  if (columns <= limits::kColumns) return;
  throw Error(sqlstate::kProgramLimitExceeded,
              fmt::format("a row cannot have more than {} values", limits::kColumns))
      .at(offset);
}

void require_few_joins(size_t steps) {
  if (steps <= limits::kJoins) return;
  throw Error(sqlstate::kStatementTooComplex, fmt::format("query joins more than {} steps", limits::kJoins));
}

void require_few_tables(size_t tables) {
  if (tables <= limits::kTables) return;
  throw Error(sqlstate::kStatementTooComplex,
              fmt::format("query needs more than {} tables and subqueries", limits::kTables));
}

}  // namespace rqlstore::planner
