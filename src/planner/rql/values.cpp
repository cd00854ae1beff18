// Expressions that stand for one value.
#include <fmt/core.h>

#include <charconv>

#include "planner/rql/translator.h"
#include "types/term_syntax.h"
#include "types/utf8.h"
#include "types/vocabulary.h"

namespace rqlstore::planner::from_rql {
namespace {

constexpr std::pair<std::string_view, Op> kAccessors[] = {{"str", Op::kLexical},
                                                          {"lang", Op::kLanguage},
                                                          {"datatype", Op::kDatatype},
                                                          {"localname", Op::kLocalName},
                                                          {"namespace", Op::kNamespace}};

Error ungrouped(const Node& variable, bool is_for_distinct) {
  if (is_for_distinct) {
    return Error(sqlstate::kGroupingError,
                 fmt::format("select distinct can only be ordered by what it selects, not by {}",
                             quoted(variable)))
        .at(variable.offset);
  }
  return Error(sqlstate::kGroupingError,
               fmt::format("variable {} must be in the group by clause, or inside an aggregate",
                           quoted(variable)))
      .at(variable.offset);
}

}  // namespace

// A collection becomes one cell.
Value Translator::value(const Node& node) {
  if (scope_->regrouping) {
    for (const auto& [key, known] : scope_->regrouping->keys) {
      if (rql::same_syntax(*key, node)) return known;
    }
  }
  if (const Value* variable = find_variable(node)) return *variable;
  if (node.kind == Kind::kCall && (node.text == "domain" || node.text == "range"))
    return {signature_value(node)};
  if (is_collection_form(node)) return {subquery(Op::kCollect, collection(node), Type::json())};
  if (is_name(node) || is_variable_form(node)) return {named_value(node)};
  switch (node.kind) {
    case Kind::kString:
    case Kind::kTypedString:
    case Kind::kLiteral:
      return {literal(node)};
    case Kind::kParameter:
      return {parameter(node)};
    case Kind::kArithmetic:
      return {arithmetic(node)};
    case Kind::kCall:
      return call(node);
    case Kind::kSqlCall:
      return {sql_call(node)};
    case Kind::kIndex:
      return member_at(node);
    case Kind::kStar:
      throw Error(sqlstate::kSyntaxError, "\"*\" can only stand in select * and, in a select, in count(*)")
          .at(node.offset);
    default:
      return {make_condition(Op::kIsTrue, {predicate(node)})};
  }
}

ExprPtr Translator::scalar(const Node& node, std::string_view needed_by) {
  const Value result = value(node);
  if (result.is_tuple() || result.expr->type.is_json) {
    throw mismatch(node, fmt::format("{} needs a single value, not {}", needed_by,
                                     result.is_tuple() ? describe(result) : "a collection"));
  }
  return result.expr;
}

// The value, or each member in turn if it is a collection.
Value Translator::some_value(const Node& node, Pattern& pattern) {
  return is_collection_form(node) ? member_of(collection(node), pattern) : value(node);
}

ExprPtr Translator::named_value(const Node& node) {
  if (node.kind == Kind::kUri) return names_.resource(node);
  for (const Scope* scope = scope_; scope != nullptr && is_variable_form(node); scope = scope->outer) {
    for (const Regrouping* above = scope->regrouping; above != nullptr; above = above->below->regrouping) {
      if (above->below->variables.contains(node.text)) throw ungrouped(node, above->is_for_distinct);
    }
  }
  if (const Entry* entry = is_name(node) ? names_.find(node, Hierarchy::kClass) : nullptr)
    return make_constant(*entry);
  if (node.kind == Kind::kPrefixedName) return names_.resource(node);
  if (const auto uri = node.kind == Kind::kName ? names_.namespace_of(node.text) : std::nullopt)
    return make_constant(TermView::resource(*uri));
  throw unbound(node);
}

// A constant URI as the class or property that it is, if any. Most URIs never need to be looked up.
ExprPtr Translator::identified(const ExprPtr& expr, Hierarchy preferred) {
  if (const Entry* view = expr->op == Op::kConstant ? views_.find(expr->text) : nullptr)
    return make_constant(*view);
  if (const Entry* entry = schema_.find(preferred, *expr)) return make_constant(*entry);
  const Entry* entry =
      schema_.find(preferred == Hierarchy::kClass ? Hierarchy::kProperty : Hierarchy::kClass, *expr);
  return entry ? make_constant(*entry) : expr;
}

ExprPtr Translator::literal(const Node& node) {
  std::string datatype = node.kind == Kind::kLiteral ? node.qualifier : "";
  if (node.kind == Kind::kTypedString) {
    const ExprPtr name = node[0].kind == Kind::kParameter ? nullptr : named_value(node[0]);
    if (!name) throw mismatch(node[0], "a datatype cannot be a parameter");
    datatype = name->text;
  }
  const TermView term = TermView::literal(node.text, datatype,
                                          node.kind == Kind::kLiteral ? std::string_view() : node.qualifier);
  try {
    check_term(term);
  } catch (Error& error) {
    error.offset = node.offset;
    throw;
  }
  if (!xsd::is_well_typed(term)) {
    throw Error(
        sqlstate::kInvalidTextRepresentation,
        fmt::format("\"{}\" is not a valid {}", utf8::excerpt(node.text), vocabulary::local_name(datatype)))
        .at(node.offset);
  }
  return make_constant(term);
}

ExprPtr Translator::parameter(const Node& node) {
  Expr parameter{.op = Op::kParameter, .text = node.text};
  if (const auto given = request_.parameters.find(node.text); given != request_.parameters.end()) {
    if (given->second.is_list())
      throw mismatch(node, fmt::format("parameter {} is an array, and cannot stand here", quoted(node)));
    parameter.type = Type::certain(kinds::of_parameter(given->second));
  } else if (!request_.allow_unknown_parameters) {
    throw Error(sqlstate::kUndefinedParameter,
                fmt::format("no value is given for parameter {}", quoted(node)))
        .with_hint(fmt::format("Pass one in params, as in params => '{{{}: ...}}'.", quoted(node)))
        .at(node.offset);
  }
  parameter.type.container = Container::kLikely;
  return make_expr(std::move(parameter));
}

// The value with its property's declared range, if it is a literal without a datatype.
ExprPtr Translator::as_read(const Value& value) {
  const Type& type = value.expr->type;
  if ((type.kinds & kinds::kUntyped) == 0 || (type.range.empty() && !value.stated_by)) return value.expr;
  Type read{.kinds = type.kinds_as_read(), .container = type.container};
  if (!value.stated_by) {
    return make_expr({Op::kAssume, read, {value.expr, make_constant(TermView::resource(type.range))}});
  }
  const ExprPtr range = new_variable("range", Type::member_of(Hierarchy::kClass));
  Collection ranges{{.limit = make_integer(1)}, {{range}}, {"range"}};
  const Entry& any_literal = *schema_.find(Hierarchy::kClass, vocabulary::kLiteral);
  ranges.select.pattern = {{step::Signature{step::End::kRange}, {value.stated_by, range}},
                           {step::Listed{Hierarchy::kClass, step::Listed::List::kLiteralTypes}, {range}},
                           filter(make_condition(Op::kDifferentTerm, {range, make_constant(any_literal)}))};
  read.kinds = type.kinds | kinds::kLiteral;
  return make_expr({Op::kAssume, read, {value.expr, subquery(Op::kScalar, std::move(ranges), range->type)}});
}

// As as_read(), where it is only compared with strings or with its own kind: a string needs no reading then.
ExprPtr Translator::as_compared(const Value& value) {
  const bool is_string = !value.stated_by && kinds::of_datatype(value.expr->type.range) == xsd::kTypedString;
  return is_string ? value.expr : as_read(value);
}

ExprPtr Translator::number(const Value& value, const Node& node, std::string_view needed_by) {
  if (value.is_tuple() || value.expr->type.role ||
      (value.expr->type.is_certain && common_domains(value.expr->type.kinds, kinds::kTypedNumber) == 0)) {
    throw mismatch(node, fmt::format("{} needs a number, not {}", needed_by, describe(value)));
  }
  return as_read(value);
}

ExprPtr Translator::arithmetic(const Node& node) {
  const bool is_sign = node.children.size() == 1;
  if (is_sign && node[0].kind == Kind::kLiteral && xsd::number_shape(node[0].text)) {
    return make_constant(TermView::literal((node.text == "-" ? "-" : "") + node[0].text, node[0].qualifier));
  }
  Expr result{Op::kArithmetic, Type::certain(xsd::kTypedInteger | xsd::kTypedDecimal), {}, node.text};
  if (is_sign) result.arguments.push_back(make_integer(0));
  for (const Node* operand : node.children) {
    result.arguments.push_back(number(value(*operand), *operand, fmt::format("\"{}\"", node.text)));
    const Type& type = result.arguments.back()->type;
    if (type.column_type() == ColumnType::kDouble) result.type.kinds = xsd::kTypedDouble;
  }
  return make_expr(std::move(result));
}

Value Translator::call(const Node& node) {
  if (node.direct)
    throw Error(sqlstate::kSyntaxError, fmt::format("{} has no form with ^", quoted(node))).at(node.offset);
  if (is_aggregate(node)) return {aggregate(node)};
  if (node.distinct)
    throw Error(sqlstate::kSyntaxError, "only an aggregate can take distinct").at(node.offset);
  if (node.text == "seq") {
    require_width(node.children.size(), node);
    Value tuple;
    for (const Node* member : node.children) tuple.members.push_back(value(*member));
    return tuple;
  }
  for (const auto& [name, op] : kAccessors) {
    if (name != node.text) continue;
    require_arguments(node, 1, 1);
    const Value argument = op == Op::kDatatype ? value(node[0]) : Value{scalar(node[0], name)};
    const bool of_literal = op == Op::kLanguage || op == Op::kDatatype;
    const uint32_t needed = op == Op::kLexical ? kinds::kAny : of_literal ? kinds::kLiteral : xsd::kResource;
    if (argument.is_tuple() ||
        (argument.expr->type.is_certain && (argument.expr->type.kinds & needed) == 0)) {
      throw mismatch(node[0], fmt::format("{} needs {}, not {}", name,
                                          of_literal ? "a literal" : "a resource", describe(argument)));
    }
    if (op != Op::kDatatype) return {make_expr({op, Type::text(), {argument.expr}})};
    return {make_expr({op, Type::member_of(Hierarchy::kClass), {as_read(argument)}})};
  }
  throw Error(sqlstate::kUndefinedFunction, fmt::format("unknown function {}", quoted(node)))
      .with_hint(fmt::format("To call an SQL function, write sql:{}(...).", utf8::excerpt(node.text)))
      .at(node.offset);
}

// A collection without an order of its own is taken in the order of its values.
Value Translator::member_at(const Node& node) {
  const ExprPtr position = number({scalar(node[1], "a position")}, node[1], "a position");
  size_t index = 0;
  if (position->op == Op::kConstant) {
    const std::string_view digits = decode(position->text).text;
    const auto [end, error] = std::from_chars(digits.begin(), digits.end(), index);
    if (error != std::errc() || end != digits.end() || index > INT64_MAX) {
      throw mismatch(node[1], "a position must be a whole number, counted from 0");
    }
  }
  Collection rows;
  if (is_collection_form(node[0]) || (is_name(node[0]) && !find_variable(node[0]))) {
    rows = sealed(collection(node[0]));
  } else {
    Value whole = value(node[0]);
    if (whole.is_tuple() && position->op == Op::kConstant) {
      return index < whole.members.size() ? std::move(whole.members[index]) : Value{make_expr({Op::kNull})};
    }
    rows = collection_of(whole, false, node[0]);
  }
  for (const Value& column : rows.columns) rows.select.order.push_back({cell(column)});
  if (position->op != Op::kConstant) {
    rows.select.pattern.push_back(filter(make_condition(Op::kCompare, {position, make_integer(0)}, ">=")));
  }
  rows.select.limit = make_integer(1);
  rows.select.offset = position->op == Op::kConstant ? make_integer(static_cast<int64_t>(index)) : position;
  Value member;
  for (const Value& column : rows.columns) {
    const ExprPtr output = cell(column);
    member.members.push_back({subquery(Op::kScalar, {rows.select, {{output}}, {"member"}}, output->type)});
  }
  return member.members.size() == 1 ? member.members[0] : member;
}

}  // namespace rqlstore::planner::from_rql
