// Builds expressions, and works out their types.
#include <algorithm>
#include <array>

#include "planner/sparql/translator.h"
#include "types/sparql/functions.h"

namespace rqlstore::planner::from_sparql {
namespace {

// The widest type that promotion can give.
uint32_t numeric_kinds(std::string_view name, const std::vector<ExprPtr>& arguments) {
  uint32_t kinds = name == "/" ? xsd::kTypedDecimal : xsd::kTypedInteger;
  for (const ExprPtr& argument : arguments) kinds = kinds::promoted(kinds, argument->type.kinds);
  return kinds;
}

// What an operator can give beside the results on numbers. The catalogue does not tell durations from
// ill-typed numbers, and a property that has some of those must still give a column of numbers.
uint32_t temporal_kinds(char symbol, uint32_t left, uint32_t right, bool names_durations) {
  const auto has = [](uint32_t kinds, uint32_t some) { return (kinds & some) != 0; };
  const auto is_duration = [&](uint32_t kinds) {
    return has(kinds, xsd::kTypedOther) &&
           (!has(kinds, kinds::kTypedNumber) || has(kinds, xsd::kResource) || names_durations);
  };
  const bool are_durations = has(left & right, xsd::kTypedOther) && (is_duration(left) || is_duration(right));
  if (symbol == '*' || symbol == '/') {
    const bool scales = (is_duration(left) && has(right, kinds::kTypedNumber)) ||
                        (symbol == '*' && is_duration(right) && has(left, kinds::kTypedNumber));
    return (scales ? uint32_t{xsd::kTypedOther} : 0) |
           (symbol == '/' && are_durations ? uint32_t{xsd::kTypedDecimal} : 0);
  }
  const uint32_t moved =
      (has(right, xsd::kTypedOther) ? left : 0) | (symbol == '+' && has(left, xsd::kTypedOther) ? right : 0);
  return (moved & xsd::kTypedMoment) |
         (are_durations || (symbol == '-' && has(left & right, xsd::kTypedMoment))
              ? uint32_t{xsd::kTypedOther}
              : 0);
}

uint32_t kinds_as_number(uint32_t given) {
  uint32_t kinds = given & ~kinds::kUntypedNumber;
  if ((given & (xsd::kUntypedZeroOrOne | xsd::kUntypedInteger)) != 0) kinds |= xsd::kTypedInteger;
  if ((given & xsd::kUntypedDecimal) != 0) kinds |= xsd::kTypedDecimal;
  return (given & xsd::kUntypedDouble) != 0 ? kinds | xsd::kTypedDouble : kinds;
}

// A constant shows its exact type, and can be looked up in an index. These functions are all quick.
ExprPtr folded(const sparql::Function& function, const std::vector<ExprPtr>& arguments) {
  const bool is_quick = function.kinds == 0 || function.name.starts_with("xsd:") ||
                        function.name == "as-number" || function.name == "str" ||
                        function.name == "text-of" || function.name == "strdt" ||
                        function.name == "resolve-iri";
  std::vector<TermView> terms;
  for (const ExprPtr& argument : arguments) {
    if (argument->op == Op::kConstant) terms.push_back(decode(argument->text));
  }
  if (!is_quick || !function.value || terms.size() < arguments.size()) return nullptr;
  sparql::CallSite site([] {});
  const sparql::Result result = function.value({function.name, terms, site});
  return result ? make_constant(decode(*result)) : unbound();
}

}  // namespace

ExprPtr builtin(std::string_view name, std::vector<ExprPtr> arguments) {
  // An index knows what STR gives for a literal.
  if (name == "text-of" && arguments[0]->type.is_literal()) name = "str";
  const sparql::Function& function = *sparql::find_function(name);
  if (ExprPtr constant = folded(function, arguments)) return constant;
  uint32_t kinds = function.kinds == 0 ? numeric_kinds(name, arguments) : function.kinds;
  if (name == "as-number") {
    if ((arguments[0]->type.kinds & kinds::kUntypedNumber) == 0) return arguments[0];
    kinds = kinds_as_number(arguments[0]->type.kinds);
  } else if (name == "adjust" && (arguments[0]->type.kinds & xsd::kTypedMoment) != 0) {
    kinds &= arguments[0]->type.kinds;
  } else if (name == "strdt" && arguments[1]->op == Op::kConstant) {
    kinds = kinds::with_datatype(arguments[0]->type.kinds, arguments[1]->text);
  }
  return make_expr(
      {function.test ? Op::kBuiltinTest : Op::kBuiltin, {kinds}, std::move(arguments), std::string(name)});
}

ExprPtr operation(const std::string& symbol, std::vector<ExprPtr> operands, bool names_durations) {
  const bool is_arithmetic = operands.size() == 2 && symbol.size() == 1 && symbol.find_first_of("+-*/") == 0;
  uint32_t kinds = is_arithmetic ? temporal_kinds(symbol[0], operands[0]->type.kinds, operands[1]->type.kinds,
                                                  names_durations)
                                 : 0;
  if (kinds == 0) return builtin(symbol, std::move(operands));
  if ((operands[0]->type.kinds & kinds::kTypedNumber) != 0 &&
      (operands[1]->type.kinds & kinds::kTypedNumber) != 0)
    kinds |= numeric_kinds(symbol, operands);
  const ExprPtr result = builtin("time" + symbol, std::move(operands));
  return result->op == Op::kBuiltin ? with_type(result, {kinds}) : result;
}

ExprPtr unbound(bool as_resource) {
  return make_expr({Op::kNull, as_resource ? Type::resource() : Type{kinds::kLiteral}});
}

ExprPtr concatenation(std::span<const ExprPtr> parts) {
  constexpr size_t kMostArguments = 4;
  if (parts.empty()) return make_constant(TermView::literal(""));
  if (parts.size() <= kMostArguments) return builtin("concat", {parts.begin(), parts.end()});
  const size_t half = parts.size() / 2;
  return builtin("concat", {concatenation(parts.first(half)), concatenation(parts.subspan(half))});
}

ExprPtr negation(ExprPtr condition) {
  if (condition->op == Op::kNot) return condition->arguments[0];
  return make_condition(Op::kNot, {std::move(condition)});
}

Type type_of_any(const std::vector<ExprPtr>& values) {
  std::optional<Type> type;
  for (const ExprPtr& value : values) {
    if (value->op != Op::kNull) type = type ? either(*type, value->type) : value->type;
  }
  return type.value_or(Type{kinds::kLiteral});
}

ExprPtr coalesce(std::vector<ExprPtr> values) {
  std::erase_if(values, [](const ExprPtr& value) { return value->op == Op::kNull; });
  if (values.size() <= 1) return values.empty() ? unbound() : values[0];
  Type type = type_of_any(values);
  return make_expr({Op::kCoalesce, std::move(type), std::move(values)});
}

ExprPtr conditional(ExprPtr condition, ExprPtr then, ExprPtr otherwise) {
  Type type = type_of_any({then, otherwise});
  return make_expr({Op::kIf, std::move(type), {std::move(condition), std::move(then), std::move(otherwise)}});
}

}  // namespace rqlstore::planner::from_sparql
