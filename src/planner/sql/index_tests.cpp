#include <fmt/format.h>

#include "planner/sql/generator.h"
#include "planner/sql/text.h"

// The conditions that an index or a hash join can answer.
namespace rqlstore::planner::sql {

// True of every literal that starts as the pattern does before its first "*".
std::string Generator::has_prefix(const std::string& literal, const std::string& pattern) const {
  return fmt::format("{} BETWEEN {} AND {}", dialect_.call("rdf_text_key", literal),
                     dialect_.call("rdf_like_first_key", pattern),
                     dialect_.call("rdf_like_last_key", pattern));
}

// Adds the test that an index or a hash join can answer. Keys keep order but may merge neighbours.
std::string Generator::with_key_test(std::string exact, const Value& left, std::string_view symbol,
                                     const Value& right, uint32_t domains) {
  const char* key = domains == kNumbers                                ? "rdf_number_key"
                    : domains == kInstants                             ? "rdf_time_key"
                    : kinds::within(domains, kTexts | kOtherDatatypes) ? "rdf_text_key"
                                                                       : nullptr;
  const bool has_index = !left.column.empty() || !right.column.empty();
  const bool is_join = symbol == "=" && !left.constant && !right.constant;
  const auto can_repeat = [](const Value& value) { return value.simple || !value.column.empty(); };
  if (key == nullptr || symbol == "!=" || !(has_index || is_join) || !can_repeat(left) ||
      !can_repeat(right)) {
    return exact;
  }
  const auto key_of = [&](const Value& value) {
    return dialect_.call(
        key, value.column.empty() ? dialect_.term(value.narrowed(kinds::kLiteral)) : value.column);
  };
  const std::string_view weakened = symbol == "<" ? "<=" : symbol == ">" ? ">=" : symbol;
  return fmt::format(
      "({})", list({fmt::format("{} {} {}", key_of(left), weakened, key_of(right)), exact}, "", "AND "));
}

std::string Generator::key_range(const Expr& expr) {
  const std::string column = evaluate(expr.arguments[0]).column;
  const Value bound = evaluate(expr.arguments[1]);
  const bool is_text = kinds::within(bound.kinds, kinds::kString);
  const bool is_number = kinds::within(bound.kinds, kinds::kTypedNumber);
  const bool is_time = kinds::within(bound.kinds, xsd::kTypedDate | xsd::kTypedDateTime);
  if (column.empty() || !bound.simple || !(is_text || is_number || is_time)) return "TRUE";
  if (expr.text == "prefix") return has_prefix(column, bound.sql);
  const char* key = is_text ? "rdf_text_key" : is_number ? "rdf_number_key" : "rdf_time_key";
  const std::string lowest = dialect_.call(is_number ? "sparql_lowest_key" : key, bound.sql);
  const std::string highest = dialect_.call(is_number ? "sparql_highest_key" : key, bound.sql);
  return dialect_.call(key, column) + (expr.text[0] == '>'   ? " >= " + lowest
                                       : expr.text[0] == '<' ? " <= " + highest
                                       : is_number ? fmt::format(" BETWEEN {} AND {}", lowest, highest)
                                                   : " = " + lowest);
}

std::string Generator::same_key(const Expr& expr) {
  const Value left = evaluate(expr.arguments[0]);
  const Value right = evaluate(expr.arguments[1]);
  const auto either_is = [&](uint32_t allowed) {
    return kinds::within(expr.arguments[0]->type.kinds, allowed) ||
           kinds::within(expr.arguments[1]->type.kinds, allowed);
  };
  const bool has_doubles =
      ((expr.arguments[0]->type.kinds | expr.arguments[1]->type.kinds) & xsd::kTypedDouble) != 0;
  // The keys of the indexes where they will do.
  const char* key = either_is(kinds::kString)                                            ? "rdf_text_key"
                    : either_is(xsd::kTypedInteger | xsd::kTypedDecimal) && !has_doubles ? "rdf_number_key"
                    : either_is(xsd::kTypedDate | xsd::kTypedDateTime)                   ? "rdf_time_key"
                                                                                         : nullptr;
  const auto key_of = [&](const Value& value) {
    if (key != nullptr) return dialect_.call(key, dialect_.term(value.narrowed(kinds::kLiteral)));
    return dialect_.call("rdf_uri_key",
                         dialect_.call("sparql_call", "'equality-key', " + dialect_.term(value)));
  };
  return fmt::format("{} = {}", key_of(left), key_of(right));
}

// The value need not be a column: PostgreSQL carries the test into subqueries and outer joins.
std::string Generator::outer_key(const Expr& expr) {
  using Sort = OuterCondition::Sort;
  const Value value = evaluate(expr.arguments[0]).narrowed(kinds::kLiteral);
  if (value.form != Form::kTerm) return "TRUE";
  const std::string other = evaluate(expr.arguments[1]).sql;
  const auto sort = static_cast<Sort>(expr.text[0]);
  if (sort == Sort::kStart) return has_prefix(value.sql, other);

  const char* function = sort == Sort::kNumber                        ? "rdf_number_key"
                         : sort == Sort::kTerm || sort == Sort::kText ? "rdf_text_key"
                                                                      : "rdf_time_key";
  const std::string key = dialect_.call(function, value.sql);
  const std::string bound = dialect_.call(function, other);
  // A day is taken as it was written, in any zone and at any hour.
  const auto moved = [&](char sign) {
    return sort == Sort::kDay ? fmt::format("{} {} '48 hours'::interval", bound, sign) : bound;
  };
  if (expr.text[1] == '>') return fmt::format("{} >= {}", key, moved('-'));
  if (expr.text[1] == '<') return fmt::format("{} <= {}", key, moved('+'));
  return sort == Sort::kDay ? fmt::format("{} BETWEEN {} AND {}", key, moved('-'), moved('+'))
                            : fmt::format("{} = {}", key, bound);
}

std::string Generator::has_words(const Expr& expr) {
  const Value text = evaluate(expr.arguments[0]).narrowed(kinds::kLiteral);
  const Value words = evaluate(expr.arguments[1]);
  const std::string language = expr.arguments.size() > 2
                                   ? dialect_.text(evaluate(expr.arguments[2]))
                                   : dialect_.call("rdf_language", dialect_.term(words));
  const std::string query = dialect_.call("rdf_words", fmt::format("{}, {}", dialect_.text(words), language));
  return text.column.empty()
             ? dialect_.call("rdf_has_words", fmt::format("{}, {}", dialect_.term(text), query))
             : fmt::format("{} OPERATOR({}) {}", text.column, dialect_.ours("@@"), query);
}

// Without the index this would only be slower than the test that it goes with.
std::string Generator::caseless(const Expr& expr) {
  const Value text = evaluate(expr.arguments[0]);
  if (!columns_with_word_index_.contains(text.column)) return "TRUE";
  const std::string sought =
      fmt::format("{}, {}", dialect_.term(evaluate(expr.arguments[1])), quote_string(expr.text));
  const std::string test = fmt::format("{} OPERATOR({}) {}", text.column, dialect_.ours("@@"),
                                       dialect_.call("rdf_caseless", sought));
  return text.has_id() ? fmt::format("({} OR {} IS NOT NULL)", test, text.id) : test;
}

}  // namespace rqlstore::planner::sql
