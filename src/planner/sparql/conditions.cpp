// Expressions that give a truth value.
#include <utility>

#include "planner/sparql/translator.h"
#include "types/sparql/regex.h"

namespace rqlstore::planner::from_sparql {
namespace {

std::string mirrored(const std::string& symbol) {
  return symbol[0] == '<' ? '>' + symbol.substr(1) : symbol[0] == '>' ? '<' + symbol.substr(1) : symbol;
}

// The variable whose index keys tell about the expression's value, if there is one.
ExprPtr indexed(const ExprPtr& expr, bool as_text) {
  if (expr->op != Op::kBuiltin) return expr->op == Op::kVariable ? expr : nullptr;
  const ExprPtr& inner = expr->arguments[0];
  const bool keeps_key =
      expr->text == "as-number" || (as_text && expr->text == "str" && inner->type.is_literal());
  return keeps_key && inner->op == Op::kVariable ? inner : nullptr;
}

// Adds what an index can answer. That may turn an error into false.
ExprPtr with_key_range(ExprPtr exact, const ExprPtr& left, const std::string& symbol, const ExprPtr& bound) {
  const ExprPtr variable = indexed(left, kinds::within(bound->type.kinds, kinds::kString));
  if (!variable || !bound->is_constant()) return exact;
  return make_condition(Op::kAnd,
                        {make_condition(Op::kKeyRange, {variable, bound}, symbol), std::move(exact)});
}

// What is left of an expression without LCASE, UCASE and STR.
ExprPtr without_case(ExprPtr expr) {
  while (expr->op == Op::kBuiltin && (expr->text == "lcase" || expr->text == "ucase" || expr->text == "str"))
    expr = expr->arguments[0];
  return expr;
}

// Adds what a word index can answer. `relation` is "=" or "prefix".
ExprPtr with_caseless_test(ExprPtr exact, const ExprPtr& left, const char* relation, const ExprPtr& right) {
  const ExprPtr variable = without_case(left);
  const ExprPtr sought = without_case(right);
  if (variable->op != Op::kVariable || !sought->is_constant()) return exact;
  return make_condition(Op::kAnd,
                        {make_condition(Op::kCaseless, {variable, sought}, relation), std::move(exact)});
}

bool changes_case(const ExprPtr& expr) {
  return expr->op == Op::kBuiltin && (expr->text == "lcase" || expr->text == "ucase" ||
                                      (expr->text == "str" && changes_case(expr->arguments[0])));
}

// STRSTARTS, and REGEX with a pattern that starts with "^".
ExprPtr with_prefix_range(const ExprPtr& test) {
  const std::vector<ExprPtr>& arguments = test->arguments;
  const auto with_prefix = [&](const ExprPtr& prefix, bool ignores_case) {
    return ignores_case || changes_case(arguments[0])
               ? with_caseless_test(test, arguments[0], "prefix", prefix)
               : with_key_range(test, arguments[0], "prefix", prefix);
  };
  if (test->text == "strstarts") return with_prefix(arguments[1], false);
  if (test->text != "regex") return test;
  const auto text_of = [](const ExprPtr& expr) {
    return expr->op == Op::kConstant ? decode(expr->text).text : "?";
  };
  const std::string_view flags = arguments.size() > 2 ? text_of(arguments[2]) : "";
  const std::string prefix =
      flags.empty() || flags == "i" ? sparql::anchored_prefix(text_of(arguments[1])) : "";
  return prefix.empty() ? test : with_prefix(make_constant(TermView::literal(prefix)), flags == "i");
}

ExprPtr true_or_error(const ExprPtr& is_true, const ExprPtr& is_error) {
  const ExprPtr error = make_expr({Op::kNull, Type::boolean()});
  return make_condition(Op::kOr, {is_true, make_condition(Op::kAnd, {is_error, error})});
}

// A long list of IRIs is joined, not tested one by one. Null for any other list.
ExprPtr is_among_resources(const ExprPtr& sought, const std::vector<ExprPtr>& members) {
  constexpr size_t kLongestTested = 8;
  if (sought->op != Op::kVariable || members.size() <= kLongestTested) return nullptr;
  Values list;
  for (const ExprPtr& member : members) {
    if (member->op != Op::kConstant || !member->type.is_resource()) return nullptr;
    list.rows.push_back({member});
  }
  return make_exists(
      {{step::Subquery{make_query({std::move(list), {{"member", Type::resource()}}})}, {sought}}});
}

}  // namespace

ExprPtr Translator::condition(const Node& node, const Solutions& solutions, Wants wants) {
  std::vector<ExprPtr> operands;
  switch (node.kind) {
    case Kind::kOr:
    case Kind::kAnd:
      for (const Node* child : node.children) operands.push_back(condition(*child, solutions, wants));
      return make_condition(node.kind == Kind::kOr ? Op::kOr : Op::kAnd, std::move(operands));
    case Kind::kNot:
      if (node[0].kind == Kind::kExists)
        return make_condition(Op::kIsNotTrue, {exists(node[0][0], solutions)});
      // In this form it can be an anti-join.
      if (wants == Wants::kTruth && node[0].kind == Kind::kIn && node[0][1].children.size() == 1 &&
          whole_list(node[0][1][0])) {
        const auto [is_found, fails] = membership(value(node[0][0], solutions), whole_list(node[0][1][0]));
        return make_condition(
            Op::kAnd, {make_condition(Op::kIsNotTrue, {is_found}), make_condition(Op::kIsNotTrue, {fails})});
      }
      return negation(condition(node[0], solutions, Wants::kThreeValues));
    case Kind::kExists: {
      ExprPtr test = exists(node[0], solutions);
      return wants == Wants::kTruth ? test : make_condition(Op::kIsTrue, {std::move(test)});
    }
    case Kind::kComparison:
      operands = values(node, solutions);
      return comparison(node.text, operands[0], operands[1], wants);
    case Kind::kIn: {
      const ExprPtr sought = value(node[0], solutions);
      std::vector<ExprPtr> members;
      for (const Node* member : node[1].children) {
        const ExprPtr list = whole_list(*member);
        if (!list) {
          members.push_back(value(*member, solutions));
          continue;
        }
        const auto [is_found, fails] = membership(sought, list);
        operands.push_back(wants == Wants::kTruth ? is_found : true_or_error(is_found, fails));
      }
      if (ExprPtr test = operands.empty() ? is_among_resources(sought, members) : nullptr) {
        return wants == Wants::kTruth ? test : true_or_error(test, make_condition(Op::kIsNull, {sought}));
      }
      for (const ExprPtr& member : members) operands.push_back(comparison("=", sought, member, wants));
      if (operands.size() <= 1) return operands.empty() ? make_boolean(false) : operands[0];
      return make_condition(Op::kOr, std::move(operands));
    }
    default:
      break;
  }
  ExprPtr expr = value(node, solutions);
  if (expr->op == Op::kBuiltinTest && expr->text == "sameterm")
    return identity(expr->arguments[0], expr->arguments[1], true, wants);
  if (expr->op == Op::kBuiltinTest) return wants == Wants::kTruth ? with_prefix_range(expr) : expr;
  const bool is_boolean =
      expr->op == Op::kNot || (expr->op == Op::kConstant && expr->type.kinds == xsd::kTypedBoolean);
  return is_boolean ? expr : builtin("effective-boolean", {std::move(expr)});
}

// The solution's values stand in for its variables throughout the group.
Solutions Translator::for_each_solution(const Node& group, const Solutions& solutions) {
  schema_.catalog().check_interrupts();
  Bindings substituted = *context_.substituted;
  for (const auto& [name, binding] : solutions.bindings) {
    if (!name.starts_with("_:")) substituted[name] = binding;
  }
  const Bindings* outside = std::exchange(context_.substituted, &substituted);
  Solutions matches = this->group(group);
  context_.substituted = outside;
  return matches;
}

ExprPtr Translator::exists(const Node& group, const Solutions& solutions) {
  return make_exists(for_each_solution(group, solutions).pattern);
}

ExprPtr Translator::comparison(const std::string& symbol, const ExprPtr& left, const ExprPtr& right,
                               Wants wants) {
  if ((symbol == "=" || symbol == "!=") && (left->type.is_resource() || right->type.is_resource()))
    return identity(left, right, symbol == "=", wants);
  ExprPtr exact = builtin(symbol, {left, right});
  if (wants != Wants::kTruth || symbol == "!=") return exact;
  if (symbol == "=" && (changes_case(left) || changes_case(right))) {
    const bool is_reversed = without_case(left)->is_constant();
    return with_caseless_test(std::move(exact), is_reversed ? right : left, "=", is_reversed ? left : right);
  }
  return left->is_constant() ? with_key_range(std::move(exact), right, mirrored(symbol), left)
                             : with_key_range(std::move(exact), left, symbol, right);
}

// The algebra's tests compare ids, but cannot tell false from an error.
ExprPtr Translator::identity(const ExprPtr& left, const ExprPtr& right, bool is_same, Wants wants) {
  if (wants == Wants::kTruth)
    return make_condition(is_same ? Op::kSameTerm : Op::kDifferentTerm, {left, right});
  ExprPtr same = builtin("sameterm", {left, right});
  return is_same ? same : negation(std::move(same));
}

}  // namespace rqlstore::planner::from_sparql
