// Expressions that give a truth value.
#include <algorithm>

#include <fmt/core.h>

#include "planner/sql/generator.h"
#include "planner/sql/text.h"
#include "types/wildcard.h"

namespace rqlstore::planner::sql {
namespace {

bool is_native(const Value& value) { return !value.has_id() && value.form != Form::kTerm; }

bool is_written_number(const Value& value) {
  return value.constant && value.constant->op == Op::kConstant &&
         kinds::within(value.kinds, kinds::kTypedNumber);
}

}  // namespace

std::string Generator::condition(const ExprPtr& expr) {
  const std::vector<ExprPtr>& arguments = expr->arguments;
  switch (expr->op) {
    case Op::kAnd:
    case Op::kOr:
      return connective(*expr);
    case Op::kNot:
      return fmt::format("NOT ({})", condition(arguments[0]));
    case Op::kKeyRange:
      return key_range(*expr);
    case Op::kOuterKey:
      return outer_key(*expr);
    case Op::kSameKey:
      return same_key(*expr);
    case Op::kHasWords:
      return has_words(*expr);
    case Op::kCaseless:
      return caseless(*expr);
    case Op::kIsTrue:
    case Op::kIsNotTrue: {
      std::string operand = condition(arguments[0]);
      // NOT EXISTS becomes an anti-join, and IS NOT TRUE does not.
      if (operand.starts_with("EXISTS")) return expr->op == Op::kIsTrue ? operand : "NOT " + operand;
      return fmt::format("({}) IS {}TRUE", operand, expr->op == Op::kIsTrue ? "" : "NOT ");
    }
    case Op::kIsNull:
      return dialect_.is_null(evaluate(arguments[0]));
    case Op::kSameTerm:
    case Op::kDifferentTerm: {
      const Value left = evaluate(arguments[0]);
      const Value right = evaluate(arguments[1]);
      return expr->op == Op::kSameTerm ? same_term(left, right, true) : different_term(left, right);
    }
    case Op::kCompare:
      return compare(*expr);
    case Op::kLike:
      return like(*expr);
    case Op::kExists:
      return exists(rows_of(*expr->query, Use::kSet).block);
    default:
      return dialect_.boolean(evaluate(expr));
  }
}

std::string Generator::connective(const Expr& expr) {
  // A list of classes or properties is one test, which PostgreSQL can hash.
  const auto is_of_entry = [&](const ExprPtr& way) {
    const Expr& first = *expr.arguments[0];
    return way->op == Op::kSameTerm && first.op == Op::kSameTerm && way->arguments[0]->op == Op::kVariable &&
           first.arguments[0]->op == Op::kVariable &&
           way->arguments[0]->variable == first.arguments[0]->variable && way->arguments[1]->id != 0;
  };
  if (expr.op == Op::kOr && expr.arguments.size() > 1 &&
      std::all_of(expr.arguments.begin(), expr.arguments.end(), is_of_entry)) {
    std::vector<Id> ids;
    ids.reserve(expr.arguments.size());
    for (const ExprPtr& way : expr.arguments) ids.push_back(way->arguments[1]->id);
    return fmt::format("{} = ANY ({})", dialect_.id(evaluate(expr.arguments[0]->arguments[0])),
                       dialect_.entry_ids(ids));
  }
  std::vector<std::string> operands;
  operands.reserve(expr.arguments.size());
  for (const ExprPtr& argument : expr.arguments) operands.push_back(condition(argument));
  if (expr.op == Op::kAnd) std::erase(operands, "TRUE");
  if (operands.empty()) return "TRUE";
  std::string sql = fmt::format("({})", list(operands, "", expr.op == Op::kAnd ? "AND " : "OR "));
  check_size(sql);
  return sql;
}

std::string Generator::exists(const Block& block) {
  if (!block.from.empty() || !block.slice.empty()) return "EXISTS " + nested(block.render({}));
  if (block.where.empty()) return "TRUE";
  return block.where.size() == 1 ? block.where[0] : fmt::format("({})", list(block.where, "", "AND "));
}

std::string Generator::same_term(const Value& left, const Value& right, bool is_filter) {
  if (left.form == right.form && is_native(left) && left.form != Form::kOther) {
    return fmt::format("{} = {}", left.sql, right.sql);
  }
  if ((left.kinds == xsd::kResource || right.kinds == xsd::kResource) && (left.has_id() || right.has_id())) {
    // In a subquery a constant is looked up once, not for each row. One of a shape is looked up beforehand.
    const auto id = [&](const Value& value) {
      const bool is_repeated = is_filter && value.constant && !value.has_id() && (rewrites_ & kShapes) == 0;
      return is_repeated ? fmt::format("(SELECT {})", dialect_.id(value)) : dialect_.id(value);
    };
    return fmt::format("{} = {}", id(left), id(right));
  }
  if (left.form == Form::kPair && right.form == Form::kPair) {
    // One number that can be hashed, without a look at the dictionary.
    const auto key = [&](const Value& pair) {
      return fmt::format("COALESCE({}, {}{})", pair.id, dialect_.call("rdf_uri_key", pair.sql),
                         schema_.catalog().members() ? "::pg_catalog.text" : "");
    };
    return fmt::format("({} = {} AND COALESCE({} = {}, {}::{} OPERATOR({}) {}::{}))", key(left), key(right),
                       left.id, right.id, left.sql, dialect_.ours("rdf_term"), dialect_.ours("="), right.sql,
                       dialect_.ours("rdf_term"));
  }
  const bool of_literals = (left.kinds & right.kinds & xsd::kResource) == 0;
  const auto term = [&](const Value& value) {
    return dialect_.exact_term(of_literals ? value.narrowed(kinds::kLiteral) : value);
  };
  std::string exact = fmt::format("{} OPERATOR({}) {}", term(left), dialect_.ours("="), term(right));
  return of_literals ? with_key_test(std::move(exact), left, "=", right, kTexts) : exact;
}

std::string Generator::different_term(const Value& left, const Value& right) {
  if (left.form == Form::kId && right.form == Form::kId) return fmt::format("{} <> {}", left.id, right.id);
  if (!left.simple || !right.simple) {
    return fmt::format("{} OPERATOR({}) {}", dialect_.exact_term(left), dialect_.ours("<>"),
                       dialect_.exact_term(right));
  }
  // A URI that the store lacks has a null id, and differs from all that it has.
  std::string sql = fmt::format("({}) IS NOT TRUE", same_term(left, right, true));
  for (const Value* side : {&left, &right}) {
    if (side->nullable) sql += " AND NOT " + dialect_.is_null(*side);
  }
  return fmt::format("({})", sql);
}

std::string Generator::compare(const Expr& expr) {
  const Value left = evaluate(expr.arguments[0]);
  const Value right = evaluate(expr.arguments[1]);
  const auto is_number = [](const Value& value) {
    return value.form == Form::kNumeric || is_written_number(value);
  };
  if (is_number(left) && is_number(right)) {
    return fmt::format("{} {} {}", dialect_.numeric(left), expr.text, dialect_.numeric(right));
  }
  const uint32_t domains = common_domains(expr.arguments[0]->type.kinds, expr.arguments[1]->type.kinds);
  const auto term = [&](const Value& value) {
    return dialect_.term((domains & kResources) == 0 ? value.narrowed(kinds::kLiteral) : value);
  };
  return with_key_test(
      dialect_.call("rdf_compares", fmt::format("{}, '{}', {}", term(left), expr.text, term(right))), left,
      expr.text, right, domains);
}

std::string Generator::like(const Expr& expr) {
  const Value value = evaluate(expr.arguments[0]);
  const Value pattern = evaluate(expr.arguments[1]);
  const std::string pattern_sql = dialect_.term(pattern);
  std::string exact =
      dialect_.call("rdf_" + expr.text, fmt::format("{}, {}", dialect_.term(value), pattern_sql));
  const bool may_have_prefix =
      pattern.constant && (pattern.constant->op == Op::kParameter ||
                           !wildcard::prefix(decode(pattern.constant->text).text).empty());
  if (expr.text != "like" || value.column.empty() || value.form == Form::kPair || !may_have_prefix)
    return exact;
  return fmt::format("({})", list({has_prefix(value.column, pattern_sql), exact}, "", "AND "));
}

}  // namespace rqlstore::planner::sql
