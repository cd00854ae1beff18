#include <algorithm>

#include <fmt/format.h>

#include "planner/shacl/translator.h"
#include "types/vocabulary.h"

// The constraints that test each value by itself, and whether a node conforms to a shape.
namespace rqlstore::planner::shacl {

namespace {

using from_sparql::builtin;
using enum Component;

ExprPtr connective(Op op, std::vector<ExprPtr> conditions) {
  const bool neutral = op == Op::kAnd;
  if (std::ranges::any_of(conditions, [&](const ExprPtr& each) { return is_constant(each, !neutral); }))
    return make_boolean(!neutral);
  std::erase_if(conditions, [&](const ExprPtr& each) { return is_constant(each, neutral); });
  if (conditions.size() <= 1) return conditions.empty() ? make_boolean(neutral) : conditions[0];
  return make_condition(op, std::move(conditions));
}

ExprPtr is_of_kind(std::string_view kind, const ExprPtr& value) {
  const bool takes_literals = kind.ends_with("Literal");
  const bool takes_blanks = kind.find("BlankNode") != std::string_view::npos;
  const bool takes_iris = kind.find("IRI") != std::string_view::npos;
  if (value->type.is_literal()) return make_boolean(takes_literals);
  const ExprPtr is_literal = value->type.is_resource() ? make_boolean(false) : builtin("isliteral", {value});
  if (takes_blanks == takes_iris) return takes_literals ? is_literal : is_not_true(is_literal);
  return any_of({takes_literals ? is_literal : make_boolean(false),
                 builtin(takes_iris ? "isiri" : "isblank", {value})});
}

ExprPtr is_exactly_one(const std::vector<ExprPtr>& conditions) {
  // As a balanced sum, since a list can be long.
  std::vector<ExprPtr> counts = {make_integer(0)};
  for (const ExprPtr& condition : conditions)
    counts.push_back(from_sparql::conditional(condition, make_integer(1), make_integer(0)));
  for (size_t next = 0; next + 1 < counts.size(); next += 2)
    counts.push_back(make_expr({Op::kArithmetic, Type::integer(), {counts[next], counts[next + 1]}, "+"}));
  return make_condition(Op::kCompare, {counts.back(), make_integer(1)}, "=");
}

}  // namespace

bool is_constant(const ExprPtr& condition, bool value) {
  return condition->op == Op::kConstant && condition->text == make_boolean(value)->text;
}

ExprPtr is_not_true(const ExprPtr& condition) {
  if (condition->op == Op::kConstant) return make_boolean(!is_constant(condition, true));
  return condition->op == Op::kIsNotTrue ? make_condition(Op::kIsTrue, condition->arguments)
                                         : make_condition(Op::kIsNotTrue, {condition});
}

ExprPtr any_of(std::vector<ExprPtr> conditions) { return connective(Op::kOr, std::move(conditions)); }

ExprPtr all_of(std::vector<ExprPtr> conditions) { return connective(Op::kAnd, std::move(conditions)); }

ExprPtr has_solution(Pattern pattern) {
  std::vector<ExprPtr> conditions;
  for (const Step& step : pattern) {
    if (const auto* test = step.as<step::Filter>()) conditions.push_back(test->condition);
  }
  const bool has_only_filters = conditions.size() == pattern.size();
  ExprPtr all = all_of(std::move(conditions));
  return has_only_filters || is_constant(all, false) ? all : make_exists(std::move(pattern));
}

ExprPtr are_in_order(const ExprPtr& left, const char* symbol, const ExprPtr& right) {
  ExprPtr holds = builtin(symbol, {left, right});
  if ((left->type.kinds & right->type.kinds & xsd::kTypedDateTime) == 0) return holds;
  return all_of({holds, is_not_true(builtin("are-unordered-times", {left, right}))});
}

std::vector<const Constraint*> all_constraints(const Shape& shape) {
  std::vector<const Constraint*> all;
  for (const Constraint& constraint : shape.constraints) all.push_back(&constraint);
  return all;
}

ExprPtr Translator::is_bad(const Constraint& constraint, const ExprPtr& focus, const ExprPtr& value) {
  std::vector<ExprPtr> failures;
  for (const Shape* shape : constraint.shapes) failures.push_back(fails(*shape, value));
  switch (constraint.component) {
    case kNot:
      return is_not_true(failures[0]);
    case kOr:
      return all_of(std::move(failures));
    case kAnd:
    case kNode:
    case kProperty:
      return any_of(std::move(failures));
    case kXone:
      std::ranges::transform(failures, failures.begin(), is_not_true);
      return is_not_true(is_exactly_one(failures));
    default:
      return is_not_true(is_good(constraint, focus, value));
  }
}

// Null where SPARQL has an error, which SHACL takes for a violation.
ExprPtr Translator::is_good(const Constraint& constraint, const ExprPtr& focus, const ExprPtr& value) {
  const std::vector<std::string>& terms = constraint.terms;
  const bool is_text = (value->type.kinds & ~xsd::kinds_of(xsd::Family::kUntyped)) == 0;
  const auto text = [&] { return is_text ? value : builtin("str", {value}); };
  const auto length = [&] { return builtin("strlen", {text()}); };
  switch (constraint.component) {
    case kClass:
      return is_instance(terms[0], value);
    case kDatatype:
      return builtin("has-datatype", {value, constant(terms[0])});
    case kNodeKind:
      return is_of_kind(vocabulary::local_name(terms[0]), value);
    case kMinExclusive:
      return are_in_order(value, ">", constant(terms[0]));
    case kMinInclusive:
      return are_in_order(value, ">=", constant(terms[0]));
    case kMaxExclusive:
      return are_in_order(value, "<", constant(terms[0]));
    case kMaxInclusive:
      return are_in_order(value, "<=", constant(terms[0]));
    case kMinLength:
      return builtin(">=", {length(), constant(terms[0])});
    case kMaxLength:
      return builtin("<=", {length(), constant(terms[0])});
    case kPattern:
      return builtin("regex", {text(), constant(terms[0]), constant(terms[1])});
    case kIn:
      return is_one_of(terms, value);
    case kLanguageIn: {
      std::vector<ExprPtr> ways;
      ways.reserve(terms.size());
      for (const std::string& range : terms)
        ways.push_back(builtin("has-language", {value, constant(range)}));
      return any_of(std::move(ways));
    }
    default: {
      Pattern shared;
      shared.push_back(filter(make_condition(Op::kSameTerm, {add_objects(shared, terms[0], focus), value})));
      const ExprPtr is_shared = has_solution(std::move(shared));
      return constraint.component == kDisjoint ? is_not_true(is_shared) : is_shared;
    }
  }
}

ExprPtr Translator::fails(const Shape& shape, const ExprPtr& node) {
  if (!shape.is_staged) return fails_any(shape, all_constraints(shape), node);
  const std::string& ours = schema_.catalog().extension_schema();
  const SqlCall call{
      fmt::format("{}.shacl_has_failed", ours),
      {{ColumnType::kNumeric, "integer"}, {ColumnType::kTerm, fmt::format("{}.rdf_term", ours)}},
      "boolean"};
  return make_expr({.op = Op::kSqlCall,
                    .type = Type::boolean(),
                    .arguments = {make_integer(static_cast<int64_t>(shape.number)), node},
                    .call = std::make_shared<SqlCall>(call)});
}

// The values are read once for all the constraints that test each.
ExprPtr Translator::fails_any(const Shape& shape, const std::vector<const Constraint*>& constraints,
                              const ExprPtr& focus) {
  Pattern values;
  const ExprPtr value = add_values(values, shape, focus);
  std::vector<ExprPtr> tests;
  std::vector<ExprPtr> ways;
  for (const Constraint* constraint : constraints) {
    if (constraint->tests_each_value()) tests.push_back(is_bad(*constraint, focus, value));
    const int checks = constraint->tests_each_value() ? 0 : constraint->component == kEquals ? 2 : 1;
    for (int i = 0; i < checks; ++i) {
      Pattern pattern;
      add_violation(pattern, {{&shape}, constraint, i == 1}, focus, false);
      ways.push_back(has_solution(std::move(pattern)));
    }
  }
  values.push_back(filter(any_of(std::move(tests))));
  ways.push_back(has_solution(std::move(values)));
  return any_of(std::move(ways));
}

}  // namespace rqlstore::planner::shacl
