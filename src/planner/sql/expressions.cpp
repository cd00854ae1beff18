// Expressions that give a value.
#include <fmt/core.h>

#include <algorithm>

#include "planner/sql/generator.h"
#include "planner/sql/text.h"
#include "types/error.h"

namespace rqlstore::planner::sql {

Value Generator::evaluate(const ExprPtr& expr) {
  Value value;
  switch (expr->op) {
    case Op::kVariable: {
      const auto binding = bindings_.find(expr->variable);
      if (binding == bindings_.end()) throw Error(sqlstate::kInternalError, "no step binds a variable");
      value = binding->second.value.narrowed(expr->type.kinds);
      break;
    }
    case Op::kConstant:
      value = constant(expr);
      break;
    case Op::kParameter:
      value = parameter(expr);
      break;
    case Op::kNull:
      value = expr->type.is_resource()
                  ? Value::of_id(fmt::format("NULL::{}", dialect_.id_type()))
                  : Value{Form::kTerm, "NULL::" + dialect_.ours("rdf_term"), {}, kinds::kLiteral, true};
      value.nullable = true;
      break;
    case Op::kScalar:
    case Op::kCollect:
    case Op::kOneOrAll:
    case Op::kTerms:
    case Op::kOnlyTerm:
      value = evaluate_subquery(*expr);
      break;
    case Op::kArithmetic:
    case Op::kAssume:
    case Op::kLexical:
    case Op::kLanguage:
    case Op::kDatatype:
    case Op::kLocalName:
    case Op::kNamespace:
    case Op::kTuple:
    case Op::kWordScore:
      value = evaluate_function(*expr);
      break;
    case Op::kBuiltin:
    case Op::kBuiltinTest:
    case Op::kUnknownCall:
    case Op::kSeed:
    case Op::kNow:
      value = evaluate_builtin(*expr);
      break;
    case Op::kIf:
    case Op::kCoalesce:
      value = evaluate_choice(*expr);
      break;
    case Op::kSqlCall:
      value = sql_call(*expr);
      break;
    case Op::kService:
      value = service_call(*expr);
      break;
    case Op::kAnswer:
      value = {.sql = dialect_.call("rdf_service_term", evaluate(expr->arguments[0]).sql + ", " + expr->text),
               .kinds = expr->type.kinds,
               .simple = true};
      break;
    default:
      value = {Form::kBoolean, fmt::format("({})", condition(expr)), {}, xsd::kTypedBoolean};
  }
  check_size(value.sql);
  return value;
}

// Classes and properties decide which tables are read, and so are part of a query's shape.
Value Generator::constant(const ExprPtr& expr) {
  constexpr size_t kMostParameters = 256;
  const bool is_of_shape = expr->id != 0 || !expr->fallback.empty() || expr->type.kinds == xsd::kTypedBoolean;
  if ((rewrites_ & kShapes) == 0 || is_of_shape || parameters_.size() >= kMostParameters)
    return dialect_.constant(expr);
  Value value = parameter(expr);
  value.nullable = false;
  value.is_hidden = true;
  return value;
}

Value Generator::parameter(const ExprPtr& expr) {
  const auto wanted = expr->op == Op::kParameter ? Translation::Parameter{expr->text, {}}
                                                 : Translation::Parameter{{}, expr->text};
  const size_t position = std::find(parameters_.begin(), parameters_.end(), wanted) - parameters_.begin();
  if (position == parameters_.size()) parameters_.push_back(wanted);
  const std::string sql = fmt::format("${}::{}", position + 1, dialect_.ours("rdf_term"));
  return {.sql = sql, .kinds = expr->type.kinds, .simple = true, .constant = expr};
}

Value Generator::evaluate_function(const Expr& expr) {
  std::vector<Value> arguments;
  arguments.reserve(expr.arguments.size());
  for (const ExprPtr& argument : expr.arguments) arguments.push_back(evaluate(argument));
  const auto result = [&](Form form, std::string sql) {
    return Value{form, std::move(sql), {}, expr.type.kinds};
  };
  const auto of_term = [&](std::string_view function) {
    return dialect_.call(function, dialect_.term(arguments[0]));
  };
  switch (expr.op) {
    case Op::kArithmetic:
      return result(Form::kNumeric,
                    dialect_.call("rdf_calculate", fmt::format("{}, '{}', {}", dialect_.numeric(arguments[0]),
                                                               expr.text, dialect_.numeric(arguments[1]))));
    case Op::kAssume: {
      Value assumed =
          result(Form::kTerm, dialect_.call("rdf_assume", fmt::format("{}, {}", dialect_.term(arguments[0]),
                                                                      dialect_.uri(arguments[1]))));
      assumed.simple = arguments[0].simple && arguments[1].simple;
      assumed.column = arguments[0].column;
      return assumed;
    }
    case Op::kWordScore:
      return result(Form::kTerm,
                    dialect_.call("rdf_word_score", fmt::format("{}, {}", dialect_.term(arguments[0]),
                                                                dialect_.text(arguments[1]))) +
                        "::" + dialect_.ours("rdf_literal"));
    case Op::kLexical:
      return result(Form::kText, dialect_.text(arguments[0]));
    case Op::kLanguage:
      return result(Form::kText, of_term("rdf_language_or_empty"));
    case Op::kDatatype:
      return result(Form::kTerm, of_term("rdf_datatype"));
    case Op::kLocalName:
      return result(Form::kText, of_term("rdf_local_name"));
    case Op::kNamespace:
      return result(Form::kText, of_term("rdf_namespace"));
    default: {
      std::vector<std::string> members;
      for (size_t i = 0; i < arguments.size(); ++i) {
        members.push_back(dialect_.json(arguments[i], type_in_json(expr.arguments[i]->type)));
      }
      return result(Form::kJson, json_tuple(members));
    }
  }
}

Value Generator::evaluate_builtin(const Expr& expr) {
  if (expr.op == Op::kBuiltinTest && expr.text == "isliteral" && expr.arguments[0]->op == Op::kVariable) {
    // The form tells, and no URI has to be looked up.
    const Value term = evaluate(expr.arguments[0]);
    if (term.has_id()) {
      const std::string literal =
          term.form == Form::kPair ? fmt::format(" WHEN {} IS NOT NULL THEN TRUE", term.sql) : "";
      return {Form::kBoolean,
              fmt::format("CASE WHEN {} IS NOT NULL THEN FALSE{} END", term.id, literal),
              {},
              expr.type.kinds};
    }
  }
  std::vector<std::string> arguments = {quote_string(expr.text)};
  for (const ExprPtr& argument : expr.arguments) arguments.push_back(dialect_.term(evaluate(argument)));
  Value value{.form = expr.op == Op::kBuiltinTest ? Form::kBoolean : Form::kTerm, .kinds = expr.type.kinds};
  const std::string literal = dialect_.ours("rdf_literal");
  value.sql =
      expr.op == Op::kSeed  ? "pg_catalog.gen_random_uuid()::pg_catalog.text::" + literal
      : expr.op == Op::kNow ? "pg_catalog.statement_timestamp()::" + literal
      : expr.op == Op::kUnknownCall
          ? dialect_.call("sparql_unknown", arguments[1])
          : dialect_.call(expr.op == Op::kBuiltin ? "sparql_call" : "sparql_test", list(arguments, ","));
  return value;
}

Value Generator::evaluate_choice(const Expr& expr) {
  const bool is_if = expr.op == Op::kIf;
  std::vector<Value> choices;
  for (size_t i = is_if ? 1 : 0; i < expr.arguments.size(); ++i)
    choices.push_back(evaluate(expr.arguments[i]));
  Value value{.form = choices[0].form, .kinds = 0};
  for (const Value& choice : choices) {
    if (choice.form != value.form || choice.form == Form::kPair) value.form = Form::kTerm;
    value.kinds |= choice.kinds;
  }
  std::vector<std::string> parts;
  for (const Value& choice : choices) {
    const Value converted = dialect_.in_form(value.form, choice);
    parts.push_back(value.form == Form::kId ? converted.id : converted.sql);
  }
  (value.form == Form::kId ? value.id : value.sql) =
      is_if ? fmt::format("(CASE ({}) WHEN TRUE THEN {} WHEN FALSE THEN {} END)",
                          condition(expr.arguments[0]), parts[0], parts[1])
            : fmt::format("COALESCE({})", list(parts, ","));
  check_size(value.id);
  return value;
}

Value Generator::evaluate_subquery(const Expr& expr) {
  if (expr.op == Op::kCollect) return {Form::kJson, collect(*expr.query), {}, 0};
  if (expr.op == Op::kTerms || expr.op == Op::kOnlyTerm) {
    const Rows rows = rows_of(*expr.query, Use::kSet);
    const std::string terms = "ARRAY" + nested(rows.block.render({dialect_.exact_term(rows.values[0])}));
    if (expr.op == Op::kTerms) return {Form::kOther, dialect_.call("rdf_distinct_terms", terms)};
    return {Form::kTerm,
            dialect_.call("rdf_only_term", terms + ", " + quote_string(expr.text)),
            {},
            expr.type.kinds};
  }
  const Rows rows = rows_of(*expr.query, Use::kBag);
  const Value& inner = rows.values[0];
  if (expr.op == Op::kOneOrAll) {
    Block block;
    block.add(nested(rows.block.render({dialect_.text(inner) + " AS member"})), "members");
    const char* one_or_all =
        "CASE WHEN pg_catalog.count(*) > 1 THEN pg_catalog.jsonb_agg(member)::pg_catalog.text "
        "ELSE pg_catalog.min(member) END";
    return {Form::kText, nested(block.render({one_or_all})), {}, expr.type.kinds};
  }
  Value value{.form = inner.form == Form::kPair ? Form::kTerm : inner.form, .kinds = inner.kinds};
  const bool is_id = value.form == Form::kId;
  const std::string column = is_id ? inner.id : value.form == Form::kTerm ? dialect_.term(inner) : inner.sql;
  (is_id ? value.id : value.sql) = nested(rows.block.render({column}));
  check_size(value.id);
  return value;
}

ColumnType Generator::type_in_json(const Type& type) const {
  return exact_json_ && !type.is_json ? ColumnType::kTerm : type.column_type();
}

// A serializer must be able to tell a tuple from a collection.
std::string Generator::json_tuple(const std::vector<std::string>& members) const {
  const std::string array =
      fmt::format("pg_catalog.to_jsonb(ARRAY[{}]::pg_catalog.jsonb[])", list(members, ","));
  return exact_json_ ? fmt::format("pg_catalog.jsonb_build_object('seq', {})", array) : array;
}

// An array of values, or of objects if the rows have several columns.
std::string Generator::collect(const Query& query) {
  const Rows rows = rows_of(query, Use::kShown);
  std::vector<ColumnType> types;
  types.reserve(query.fields.size());
  for (const Field& field : query.fields) types.push_back(type_in_json(field.type));
  if (types.size() == 1 || exact_json_) {
    std::vector<std::string> members;
    members.reserve(types.size());
    for (const Value& value : rows.values) members.push_back(dialect_.json(value, types[members.size()]));
    return fmt::format("pg_catalog.to_jsonb(ARRAY{})",
                       nested(rows.block.render({members.size() == 1 ? members[0] : json_tuple(members)})));
  }
  Block block;
  const std::string alias = new_alias("row");
  block.add(nested(rows.block.render(shown_columns(query, rows, types))), alias);
  return nested(block.render({fmt::format("COALESCE(pg_catalog.jsonb_agg({}.*), '[]')", alias)}));
}

// An SQL array of the tuple's terms. An array parameter gives its members, with commas between.
std::string Generator::service_terms(const Expr& tuple) {
  std::vector<std::string> terms;
  std::string all;
  const auto append = [&](const std::string& array) {
    all = all.empty() ? array : fmt::format("pg_catalog.array_cat({}, {})", all, array);
  };
  const auto append_terms = [&] {
    append(fmt::format("ARRAY[{}]::{}[]", list(std::exchange(terms, {}), ","), dialect_.ours("rdf_term")));
  };
  for (const ExprPtr& each : tuple.arguments) {
    const auto given = request_.parameters.find(each->text);
    if (each->op != Op::kParameter || given == request_.parameters.end() || !given->second.is_list()) {
      terms.push_back(dialect_.exact_term(evaluate(each)));
      continue;
    }
    append_terms();
    const std::string comma = dialect_.exact_term(evaluate(make_constant(TermView::literal(","))));
    append(fmt::format("ARRAY(SELECT pg_catalog.unnest(ARRAY[{}, pg_catalog.unnest({}[])]) OFFSET 1)", comma,
                       parameter(each).sql));
  }
  append_terms();
  return all;
}

// A window function can read ahead, and so ask about many solutions at once.
Value Generator::service_call(const Expr& expr) {
  const std::vector<std::string> arguments = {dialect_.exact_term(evaluate(expr.arguments[0])),
                                              condition(expr.arguments[1]), service_terms(*expr.arguments[2]),
                                              quote_string(expr.text), service_terms(*expr.arguments[3])};
  return {Form::kOther, dialect_.call("rdf_service", list(arguments, ",")) + " OVER ()"};
}

Value Generator::sql_call(const Expr& expr) {
  const SqlCall& call = *expr.call;
  std::vector<std::string> arguments;
  for (const SqlCall::Argument& argument : call.arguments) {
    const ExprPtr& given = expr.arguments[arguments.size()];
    if (argument.sql_type.empty()) {
      arguments.push_back(quote_string(decode(given->text).text));
      continue;
    }
    const Value value = evaluate(given);
    const std::string sql = value.form == Form::kOther ? value.sql : dialect_.as(argument.type, value);
    arguments.push_back(fmt::format("({})::{}", sql, argument.sql_type));
  }
  const std::string sql = fmt::format("{}({})", call.function, list(arguments, ","));
  const auto result = [&](Form form, std::string_view cast) {
    return Value{form, fmt::format("{}{}", sql, cast), {}, expr.type.kinds};
  };
  if (expr.type.is_json) return result(Form::kJson, "::pg_catalog.jsonb");
  if (!expr.type.is_literal() || call.result_type.ends_with("rdf_literal")) return result(Form::kTerm, "");
  switch (expr.type.column_type()) {
    case ColumnType::kNumeric:
      return result(Form::kNumeric, "::numeric");
    case ColumnType::kBoolean:
      return result(Form::kBoolean, "");
    case ColumnType::kDouble:
      return result(Form::kTerm, "::double precision::" + dialect_.ours("rdf_literal"));
    case ColumnType::kDate:
      return result(Form::kTerm, "::" + dialect_.ours("rdf_literal"));
    case ColumnType::kTimestamp:
      return result(Form::kTerm, "::timestamp with time zone::" + dialect_.ours("rdf_literal"));
    default:
      return result(call.result_type == "text" ? Form::kText : Form::kOther, "");
  }
}

}  // namespace rqlstore::planner::sql
