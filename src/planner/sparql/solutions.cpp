// Names, their bindings, and joins.
#include <fmt/core.h>

#include <algorithm>

#include "parser/limits.h"
#include "planner/sparql/translator.h"
#include "types/utf8.h"

namespace rqlstore::planner::from_sparql {
namespace {

constexpr Variable kMostVariables = 100000;

bool are_one_leaf(const Expr& left, const Expr& right) {
  return left.op == right.op &&
         (left.op == Op::kVariable ? left.variable == right.variable : left.text == right.text);
}

ExprPtr narrowed(const ExprPtr& expr, const Type& type) {
  if (expr->op != Op::kVariable) return expr;
  return with_type(expr, expr->type.kinds == kinds::kAny ? type : both(expr->type, type));
}

}  // namespace

Translator::Translator(const Request& request, Schema& schema, Names& names, const sparql::Tree* tree)
    : request_(request),
      schema_(schema),
      names_(names),
      shows_hierarchy_(schema.catalog().shows_hierarchy()) {
  for (const auto& [name, given] : request.parameters) {
    const ExprPtr parameter =
        make_expr({.op = Op::kParameter, .type = {kinds::of_parameter(given)}, .text = name});
    given.is_list() ? lists_.push_back(parameter) : void(parameters_[name] = {parameter});
  }
  for (const std::string& name : request.null_parameters)
    parameters_[name] = {make_expr({.op = Op::kParameter, .text = name})};
  context_.substituted = &parameters_;
  if (tree != nullptr && !lists_.empty()) find_whole_lists(*tree);
}

ExprPtr Translator::new_variable(std::string_view name, Type type) {
  schema_.catalog().check_interrupts();
  if (++variables_ > kMostVariables) {
    throw Error(sqlstate::kStatementTooComplex,
                fmt::format("query needs more than {} variables", kMostVariables));
  }
  return make_expr(
      {.op = Op::kVariable, .type = std::move(type), .text = std::string(name), .variable = variables_});
}

ExprPtr Translator::constant(const std::string& encoded) {
  schema_.catalog().check_interrupts();
  return make_constant(decode(encoded));
}

// What an expression sees.
std::optional<Binding> Translator::find(const Solutions& solutions, const std::string& name) const {
  for (const Bindings* bindings : {&solutions.bindings, context_.substituted}) {
    if (const auto found = bindings->find(name); found != bindings->end()) return found->second;
  }
  return std::nullopt;
}

void Translator::warn_if_unbound(const Solutions& solutions, const Node& variable) {
  if (find(solutions, variable.text) || request_.allow_unknown_parameters) return;
  schema_.remark({fmt::format("variable ?{} is never bound", utf8::excerpt(variable.text)), ""});
}

// A value that the name will surely have once all the pending joins are done.
const Binding* Translator::shared(const Solutions& solutions, const std::string& name) const {
  const auto certain_in = [&name](const Bindings& bindings) {
    const auto found = bindings.find(name);
    return found != bindings.end() && found->second.is_certain ? &found->second : nullptr;
  };
  if (const Binding* own = certain_in(solutions.bindings)) return own;
  for (const Solutions* inner = &solutions; inner->partner; inner = inner->partner) {
    if (const Binding* binding = certain_in(inner->partner->bindings)) return binding;
    if (!inner->is_inner_join) break;
  }
  return certain_in(*context_.substituted);
}

// For a step that the caller adds, which makes `type` true of it.
ExprPtr Translator::operand(Solutions& solutions, const Slot& slot, const Type& type, bool is_node) {
  if (slot.sort == Slot::Sort::kConstant) return constant(slot.text);
  const Binding* known = shared(solutions, slot.text);
  Binding binding = known ? *known : Binding{new_variable(slot.text, type)};
  if (known) binding.expr = narrowed(binding.expr, type);
  binding.offset = slot.node->offset;
  if (is_node) binding.node_of = context_.graph_number;
  bind(solutions, slot.text, binding);
  return binding.expr;
}

// Requires the two to be compatible, and returns the name's binding after the join.
Binding Translator::merge(const Binding& left, const Binding& right, Pattern& pattern) {
  Binding merged = left.is_certain || !right.is_certain ? left : right;
  merged.offset = std::min(left.offset, right.offset);
  const bool are_certain = left.is_certain && right.is_certain;
  if (are_certain) {
    merged.expr = narrowed(left.expr, right.expr->type);
    if (right.node_of != 0) merged.node_of = right.node_of;
  }
  if (are_one_leaf(*left.expr, *right.expr)) return merged;
  std::vector<ExprPtr> ways = {make_condition(Op::kSameTerm, {left.expr, right.expr})};
  for (const Binding* side : {&left, &right}) {
    if (!side->is_certain) ways.push_back(make_condition(Op::kIsNull, {side->expr}));
  }
  pattern.push_back(filter(are_certain ? ways[0] : make_condition(Op::kOr, ways)));
  if (!merged.is_certain) merged.expr = extend(pattern, left.expr->text, coalesce({left.expr, right.expr}));
  return merged;
}

void Translator::bind(Solutions& solutions, const std::string& name, Binding binding) {
  if (const auto own = solutions.bindings.find(name); own != solutions.bindings.end()) {
    own->second = merge(own->second, binding, solutions.pattern);
    return;
  }
  const int offset = binding.offset;
  if (const auto outer = context_.substituted->find(name); outer != context_.substituted->end())
    binding = merge(outer->second, binding, solutions.pattern);
  binding.offset = offset;
  solutions.bindings.emplace(name, std::move(binding));
  require_width(solutions.bindings.size(), offset);
}

void Translator::join(Solutions& left, Solutions right) {
  std::move(right.pattern.begin(), right.pattern.end(), std::back_inserter(left.pattern));
  for (auto& [name, binding] : right.bindings) bind(left, name, std::move(binding));
  left.seed = nullptr;
}

void Translator::join(Solutions& solutions, const Projection& projection) {
  Solutions rows;
  Step step{step::Subquery{projection.query}};
  for (const Field& field : projection.query->fields) {
    Binding binding = projection.columns[step.operands.size()];
    binding.expr = step.operands.emplace_back(new_variable(field.name, field.type));
    rows.bindings.emplace(field.name, std::move(binding));
  }
  rows.pattern.push_back(std::move(step));
  join(solutions, std::move(rows));
}

ExprPtr Translator::extend(Pattern& pattern, std::string_view name, const ExprPtr& value) {
  ExprPtr variable = new_variable(name, value->type);
  pattern.push_back({step::Extend{value}, {variable}});
  return variable;
}

void Translator::add_seed(Solutions& solutions) {
  if (solutions.seed) return;
  const ExprPtr random = make_expr({Op::kSeed, Type::text()});
  solutions.seed =
      add_column(solutions, "seed", context_.seed ? builtin("concat", {context_.seed, random}) : random);
}

// Makes the value a column of a subquery, which PostgreSQL computes once for each finished solution.
ExprPtr Translator::add_column(Solutions& solutions, const std::string& name, const ExprPtr& value) {
  // Each nests the query a level deeper.
  if (++added_columns_ > limits::kNesting) parser::throw_too_deep(-1);
  Select select{std::move(solutions.pattern), {value}};
  std::vector<Field> fields = {{name, value->type}};
  std::vector<ExprPtr> operands = {new_variable(name, value->type)};
  for (auto& [bound, binding] : solutions.bindings) {
    if (binding.expr->op != Op::kVariable) continue;
    select.outputs.push_back(binding.expr);
    fields.push_back({bound, binding.expr->type});
    binding.expr = operands.emplace_back(new_variable(bound, binding.expr->type));
  }
  solutions.pattern = {{step::Subquery{make_query({std::move(select), std::move(fields)})}, operands}};
  solutions.seed = nullptr;
  return operands[0];
}

std::string hidden_name(const Node& node) { return fmt::format("_:-{}", node.offset); }

Slot variable_slot(const Node& variable) { return {Slot::Sort::kVariable, variable.text, &variable}; }

std::vector<std::string> visible_names(const Bindings& bindings) {
  std::vector<std::string> names;
  for (const auto& [name, binding] : bindings) {
    if (!name.starts_with("_:")) names.push_back(name);
  }
  std::stable_sort(names.begin(), names.end(), [&](const std::string& left, const std::string& right) {
    return bindings.at(left).offset < bindings.at(right).offset;
  });
  return names;
}

}  // namespace rqlstore::planner::from_sparql
