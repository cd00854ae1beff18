#include "planner/algebra.h"

#include <fmt/core.h>

#include <unordered_set>

#include "parser/limits.h"
#include "types/error.h"
#include "types/vocabulary.h"

namespace rqlstore::planner {
namespace {

class VariableCollector {
 public:
  explicit VariableCollector(std::vector<Variable>& variables) : variables_(variables) {}

  void visit(const Expr& expr) {
    if (expr.op == Op::kVariable) variables_.push_back(expr.variable);
    if (expr.is_leaf() || !seen_.insert(&expr).second) return;
    visit(expr.arguments);
    visit(expr.query);
  }

  void visit(const Query& query) {
    if (seen_.insert(&query).second) std::visit([this](const auto& what) { visit(what); }, query.what);
  }

 private:
  template <typename Node>
  void visit(const std::shared_ptr<const Node>& node) {
    if (node) visit(*node);
  }

  template <typename Item>
  void visit(const std::vector<Item>& items) {
    for (const Item& item : items) visit(item);
  }

  void visit(const Step& step) {
    visit(step.operands);
    if (const Graphs* graphs = step.graphs()) visit(graphs->names);
    if (const auto* either = step.as<step::Either>()) visit(either->branches);
    if (const auto* walk = step.as<step::Walk>()) visit(walk->hop);
    if (const auto* subquery = step.as<step::Subquery>()) visit(subquery->query);
    if (const auto* extend = step.as<step::Extend>()) visit(extend->value);
    if (const auto* optional = step.as<step::Optional>()) visit(optional->pattern);
    if (const auto* filter = step.as<step::Filter>()) visit(filter->condition);
  }

  void visit(const Select& select) {
    visit(select.pattern);
    visit(select.outputs);
    visit(select.order);
    visit(select.limit);
    visit(select.offset);
  }

  void visit(const SortKey& key) { visit(key.value); }
  void visit(const Group& group) { visit(group.input); }
  void visit(const SetOperation& operation) { visit(operation.operands); }
  void visit(const Values& values) { visit(values.rows); }

  std::vector<Variable>& variables_;
  // Shared nodes would otherwise be walked once for each way to reach them.
  std::unordered_set<const void*> seen_;
};

}  // namespace

const Graphs* Step::graphs() const {
  const auto graphs_of = [](const auto& step) -> const Graphs* {
    if constexpr (requires { step.graphs; }) return &step.graphs;
    if constexpr (requires { step.statements; }) return &step.statements.graphs;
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

void collect_variables(const Expr& expr, std::vector<Variable>& variables) {
  VariableCollector(variables).visit(expr);
}

void collect_variables(const Query& query, std::vector<Variable>& variables) {
  VariableCollector(variables).visit(query);
}

}  // namespace rqlstore::planner
