// Comparisons, connectives and quantifiers. RQL's conditions have two values: what cannot be read is false.
#include <fmt/core.h>

#include <algorithm>

#include "planner/parameter_uses.h"
#include "planner/rql/translator.h"
#include "types/vocabulary.h"

namespace rqlstore::planner::from_rql {
namespace {

using Relation = step::Below::Relation;

ExprPtr negation(ExprPtr condition) { return make_condition(Op::kIsNotTrue, {std::move(condition)}); }

// Whether the condition holds for some solution of the pattern.
ExprPtr for_some(Pattern pattern, ExprPtr condition) {
  if (pattern.empty()) return condition;
  pattern.push_back(filter(std::move(condition)));
  return make_exists(std::move(pattern));
}

bool is_signature(const Node& node) {
  return node.kind == Kind::kCall && (node.text == "domain" || node.text == "range");
}

bool is_string(const Value& value) {
  return !value.stated_by && kinds::within(value.expr->type.kinds_as_read(), kinds::kString);
}

Error incomparable(const Node& node, const Value& left, const Value& right) {
  Error error = mismatch(node, fmt::format("cannot compare {} with {}", describe(left), describe(right)));
  const auto are = [](const Value& a, const Value& b) {
    return !a.is_tuple() && !b.is_tuple() && a.expr->type.is_resource() && b.expr->type.is_literal() &&
           is_string(b);
  };
  if (are(left, right) || are(right, left)) {
    error.hint =
        "Write a URI as &uri or <uri>, and a parameter as {\"uri\": ...}. str() gives a URI as a string.";
  }
  return error;
}

}  // namespace

ExprPtr Translator::condition(const Node& node) {
  const Value result = value(node);
  if (result.is_tuple() ||
      (result.expr->type.is_certain && common_domains(result.expr->type.kinds, xsd::kTypedBoolean) == 0)) {
    throw mismatch(node, fmt::format("a condition must be true or false, not {}",
                                     is_collection_form(node) ? "a collection" : describe(result)));
  }
  return result.expr->op == Op::kIsTrue ? result.expr->arguments[0] : as_read(result);
}

ExprPtr Translator::predicate(const Node& node) {
  switch (node.kind) {
    case Kind::kAnd:
    case Kind::kOr: {
      std::vector<ExprPtr> operands;
      for (const Node* operand : node.children) {
        schema_.catalog().check_interrupts();
        operands.push_back(condition(*operand));
      }
      return make_condition(node.kind == Kind::kAnd ? Op::kAnd : Op::kOr, std::move(operands));
    }
    case Kind::kNot:
      return negation(condition(node[0]));
    case Kind::kComparison:
      return comparison(node);
    case Kind::kLike:
      return like(node);
    case Kind::kIsNull: {
      const Value tested = value(node[0]);
      return make_condition(Op::kIsNull, {cell(tested.members.empty() ? tested : tested.members[0])});
    }
    case Kind::kIn:
      return membership(node);
    default:
      return quantifier(node);
  }
}

ExprPtr Translator::membership(const Node& node) {
  Pattern pattern;
  const Value sought = some_value(node[0], pattern);
  const Value member = member_of(collection(node[1]), pattern);
  ExprPtr test = compare("=", sought, member, node);
  // As with "=", a language counts where the query gives one.
  const auto is_tagged = [this](const Node* written) {
    return written->kind == Kind::kParameter
               ? has_language(Expr{.op = Op::kParameter, .text = written->text})
               : written->kind == Kind::kString && has_language(*value(*written).expr);
  };
  if (!member.is_tuple() && (is_tagged(&node[1]) || (node[1].kind == Kind::kCall &&
                                                     std::ranges::any_of(node[1].children, is_tagged)))) {
    const ExprPtr has_one = make_condition(
        Op::kCompare,
        {make_expr({Op::kLanguage, Type::text(), {member.expr}}), make_constant(TermView::literal(""))},
        "!=");
    test = make_condition(Op::kOr,
                          {make_condition(Op::kSameTerm, {sought.expr, member.expr}),
                           make_condition(Op::kAnd, {test, make_condition(Op::kIsNotTrue, {has_one})})});
  }
  return for_some(std::move(pattern), std::move(test));
}

ExprPtr Translator::comparison(const Node& node) {
  const std::string& symbol = node.text;
  const bool strict = symbol.size() == 1;
  if (symbol[0] == '<' && is_signature(node[1])) return below_all(node[0], node[1], strict);
  if (symbol[0] == '>' && is_signature(node[0])) return below_all(node[1], node[0], strict);
  Pattern pattern;
  const Value left = some_value(node[0], pattern);
  const Value right = some_value(node[1], pattern);
  return for_some(std::move(pattern), compare(symbol, left, right, node));
}

// All of a property's domains or ranges apply, and to have none is to have no restriction.
ExprPtr Translator::below_all(const Node& lower, const Node& signature, bool strict) {
  require_arguments(signature, 1, 1);
  Pattern pattern;
  const ExprPtr property = schema_argument(signature, 0, Hierarchy::kProperty, pattern);
  Value cls = simplified(some_value(lower, pattern), pattern);
  if (!cls.is_tuple()) cls.expr = identified(cls.expr, Hierarchy::kClass);
  if (cls.is_tuple() || cls.expr->type.role == Hierarchy::kProperty ||
      (cls.expr->type.is_certain && !cls.expr->type.is_resource())) {
    throw mismatch(lower, fmt::format("cannot compare {} with a class", describe(cls)));
  }
  const step::End end = signature.text == "domain" ? step::End::kDomain : step::End::kRange;
  pattern.push_back({step::Fits{end}, {property, cls.expr}});
  if (strict) {
    const ExprPtr limit = new_variable(signature.text, Type::member_of(Hierarchy::kClass));
    pattern.push_back(filter(
        negation(make_exists({{step::Signature{end}, {property, limit}},
                              {step::Below{Hierarchy::kClass, Relation::kOrSame}, {limit, cls.expr}}}))));
  }
  return make_exists(std::move(pattern));
}

ExprPtr Translator::compare_tuples(const std::string& symbol, const Value& left, const Value& right,
                                   const Node& node) {
  if (!left.is_tuple() || !right.is_tuple() || left.members.size() != right.members.size()) {
    throw incomparable(node, left, right);
  }
  if (symbol != "=" && symbol != "!=") throw mismatch(node, "tuples can only be compared with = and !=");
  std::vector<ExprPtr> members = {make_boolean(symbol == "=")};
  for (size_t i = 0; i < left.members.size(); ++i)
    members.push_back(compare(symbol, left.members[i], right.members[i], node));
  return make_condition(symbol == "=" ? Op::kAnd : Op::kOr, std::move(members));
}

// Whether it is a constant or a parameter with a language.
bool Translator::has_language(const Expr& expr) const {
  const auto given =
      expr.op == Op::kParameter ? request_.parameters.find(expr.text) : request_.parameters.end();
  if (given != request_.parameters.end()) return given->second.has_language;
  return expr.op == Op::kConstant && !decode(expr.text).language.empty();
}

ExprPtr Translator::compare(const std::string& symbol, const Value& left, const Value& right,
                            const Node& node) {
  if (left.is_tuple() || right.is_tuple()) return compare_tuples(symbol, left, right, node);
  const Type& a = left.expr->type;
  const Type& b = right.expr->type;
  const bool is_equality = symbol == "=" || symbol == "!=";
  const auto identity = [&] {
    return make_condition(symbol == "=" ? Op::kSameTerm : Op::kDifferentTerm, {left.expr, right.expr});
  };
  if (a.is_json && b.is_json && is_equality) return identity();
  if (a.is_json || b.is_json) throw incomparable(node, left, right);
  // A namespace is written like a URI.
  if ((left.expr->op == Op::kNamespace && b.is_resource()) ||
      (right.expr->op == Op::kNamespace && a.is_resource())) {
    const auto lexical = [](const Value& side) {
      return make_expr({Op::kLexical, Type::text(), {side.expr}});
    };
    return make_condition(Op::kCompare, {lexical(left), lexical(right)}, symbol);
  }
  if (common_domains(a.kinds, b.kinds) == 0) {
    if (a.is_certain && b.is_certain) throw incomparable(node, left, right);
    check_parameter_use(*left.expr, b, request_);
    check_parameter_use(*right.expr, a, request_);
    return make_boolean(false);
  }
  if (is_equality && (a.is_resource() || b.is_resource())) return identity();
  if (!is_equality && (a.kinds & b.kinds & xsd::kResource) != 0) {
    const Hierarchy preferred = a.role.value_or(b.role.value_or(Hierarchy::kClass));
    const ExprPtr first = identified(left.expr, preferred);
    const ExprPtr second = identified(right.expr, preferred);
    if (const auto role = first->type.role ? first->type.role : second->type.role) {
      if (second->type.role.value_or(*role) != role) throw incomparable(node, {first}, {second});
      const bool is_less = symbol[0] == '<';
      return subsumption(*role, is_less ? first : second, is_less ? second : first, symbol.size() == 1);
    }
  }

  if (is_equality && (has_language(*left.expr) || has_language(*right.expr))) return identity();
  if (is_string(left) && is_string(right))
    return make_condition(Op::kCompare, {left.expr, right.expr}, symbol);
  return make_condition(Op::kCompare, {as_read(left), as_read(right)}, symbol);
}

ExprPtr Translator::subsumption(Hierarchy hierarchy, const ExprPtr& lower, const ExprPtr& upper,
                                bool strict) {
  const Entry* low = schema_.find(hierarchy, *lower);
  const Entry* high = schema_.find(hierarchy, *upper);
  if (high && high->uri == vocabulary::kResource) {
    return strict ? make_condition(Op::kDifferentTerm, {lower, upper})
                  : negation(make_condition(Op::kIsNull, {lower}));
  }
  if (low && high && !views_.parents().contains(low->uri)) {
    const auto is_below = [](const Entry* a, const Entry* b) {
      return a->uri == b->uri || std::count(a->ancestors.begin(), a->ancestors.end(), b->id) > 0;
    };
    return make_boolean(is_below(low, high) && !(strict && is_below(high, low)));
  }
  Pattern pattern;
  std::vector<ExprPtr> operands = {simplified({lower}, pattern).expr, simplified({upper}, pattern).expr};
  pattern.push_back(
      {step::Below{hierarchy, strict ? Relation::kNotEquivalent : Relation::kOrSame}, std::move(operands)});
  return make_exists(std::move(pattern));
}

ExprPtr Translator::like(const Node& node) {
  Pattern pattern;
  const Value text = some_value(node[0], pattern);
  const auto is_never = [](const Type& type, uint32_t kinds) {
    return type.is_certain && (type.kinds & kinds) == 0;
  };

  if (text.is_tuple() || is_never(text.expr->type, kinds::kString | xsd::kResource)) {
    throw mismatch(node[0],
                   fmt::format("{} needs a string or a resource, not {}", node.text, describe(text)));
  }
  const ExprPtr wildcards = scalar(node[1], node.text);
  if (is_never(wildcards->type, kinds::kString)) {
    throw mismatch(node[1], fmt::format("a pattern must be a string, not {}", wildcards->type.describe()));
  }
  if (node.text == "matches") {
    schema_.require_current_extension("matches", node.offset);
    if (is_never(text.expr->type, kinds::kLiteral))
      throw mismatch(node[0], fmt::format("matches needs a literal, not {}", describe(text)));
    return for_some(std::move(pattern), make_condition(Op::kHasWords, {text.expr, wildcards}));
  }
  ExprPtr test = make_condition(Op::kLike, {text.expr, wildcards}, node.text);
  const bool may_have_prefix =
      wildcards->op == Op::kParameter ||
      (wildcards->op == Op::kConstant && !decode(wildcards->text).text.starts_with('*'));
  if (node.text == "ilike" && text.expr->op == Op::kVariable && may_have_prefix)
    test = make_condition(Op::kAnd, {make_condition(Op::kCaseless, {text.expr, wildcards}, "pattern"), test});
  return for_some(std::move(pattern), std::move(test));
}

ExprPtr Translator::quantifier(const Node& node) {
  Pattern pattern;
  Value member = member_of(collection(node[1]), pattern);
  Scope scope(*this, scope_);
  declare(node[0], std::move(member), pattern);
  const ExprPtr test = condition(node[2]);
  if (node.kind == Kind::kExists) return for_some(std::move(pattern), test);
  return negation(for_some(std::move(pattern), negation(test)));
}

}  // namespace rqlstore::planner::from_rql
