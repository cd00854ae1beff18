#include "planner/class_table.h"

#include "planner/outer_conditions.h"
#include "planner/schema.h"
#include "planner/sql/generate.h"
#include "types/ascii.h"
#include "types/error.h"
#include "types/term_syntax.h"
#include "types/utf8.h"
#include "types/vocabulary.h"

namespace rqlstore::planner {

namespace {

ExprPtr builtin(Op op, const char* name, std::vector<ExprPtr> arguments) {
  return make_expr({op, op == Op::kBuiltin ? Type::text() : Type::boolean(), std::move(arguments), name});
}

class ClassTableTranslator {
 public:
  ClassTableTranslator(const ClassTable& table, Schema& schema) : table_(table), schema_(schema) {}

  QueryPtr translate(const std::vector<OuterCondition>& conditions) {
    const ExprPtr instance = variable("uri", Type::resource());
    Select select{{{step::Instance{}, {instance, name_of(Hierarchy::kClass, table_.cls)}}}, {instance}};
    std::vector<Field> fields = {{"uri", instance->type}};
    for (const ClassTable::Column& column : table_.columns) {
      auto [pattern, value] = values_of(instance, column.property);
      Type type = value->type;
      type.is_list = column.is_array;
      const std::string_view name = vocabulary::local_name(column.property);
      fields.push_back({name.empty() ? "value" : ascii::lower(name), type});
      select.outputs.push_back(make_expr({.op = column.is_array ? Op::kTerms : Op::kOnlyTerm,
                                          .type = type,
                                          .text = column.property,
                                          .query = make_select(std::move(pattern), {value})}));
    }
    // Only an instance that has such a value can pass, and the property's index finds those.
    for (const OuterCondition& condition : conditions) {
      if (condition.column == 0 || condition.column > table_.columns.size()) continue;
      auto [pattern, value] = values_of(instance, table_.columns[condition.column - 1].property);
      const ExprPtr test = filter_for(value, condition);
      if (!test) continue;
      pattern.push_back(filter(test));
      select.pattern.push_back(filter(make_exists(std::move(pattern))));
    }
    return make_query({std::move(select), std::move(fields)});
  }

 private:
  ExprPtr variable(std::string name, Type type) {
    return make_expr(
        {.op = Op::kVariable, .type = std::move(type), .text = std::move(name), .variable = ++variables_});
  }

  // A name that the store has lost has an empty extent.
  ExprPtr name_of(Hierarchy hierarchy, const std::string& uri) {
    const Entry* entry = schema_.find(hierarchy, uri);
    return entry ? make_constant(*entry) : make_constant(TermView::resource(uri));
  }

  std::pair<Pattern, ExprPtr> values_of(const ExprPtr& instance, const std::string& property) {
    const Entry* entry = schema_.find(Hierarchy::kProperty, property);
    const ExprPtr value = variable("value", entry ? schema_.object_type(*entry, false) : Type());
    Pattern pattern = {{step::Triple{}, {instance, name_of(Hierarchy::kProperty, property), value}}};
    if (table_.language.empty() || (value->type.kinds & kinds::kUntyped) == 0) return {pattern, value};
    const auto has_language = [&](std::string_view range) {
      return builtin(Op::kBuiltinTest, "langmatches",
                     {builtin(Op::kBuiltin, "lang", {value}), make_constant(TermView::literal(range))});
    };
    pattern.push_back(filter(make_condition(
        Op::kOr, {has_language(table_.language), make_condition(Op::kIsNotTrue, {has_language("*")})})));
    return {pattern, value};
  }

  const ClassTable& table_;
  Schema& schema_;
  Variable variables_ = 0;
};

}  // namespace

std::string ClassTable::text() const {
  std::string lines = "class " + to_ntriples(TermView::resource(cls));
  if (!language.empty()) lines += "\nlanguage " + to_ntriples(TermView::literal(language));
  for (const Column& column : columns)
    lines += (column.is_array ? "\nall " : "\none ") + to_ntriples(TermView::resource(column.property));
  return lines;
}

ClassTable ClassTable::read(std::string_view text) {
  ClassTable table;
  while (!text.empty()) {
    const std::string_view line = text.substr(0, text.find('\n'));
    text.remove_prefix(std::min(line.size() + 1, text.size()));
    const std::string_view word = line.substr(0, line.find(' '));
    const std::string encoded = parse_term(line.substr(std::min(word.size() + 1, line.size())));
    const TermView term = decode(encoded);
    if (word == "language" && term.is_literal()) {
      table.language = term.text;
    } else if (word == "class" && !term.is_literal()) {
      table.cls = term.text;
    } else if ((word == "one" || word == "all") && !term.is_literal()) {
      table.columns.push_back({std::string(term.text), word == "all"});
      require_width(table.columns.size() + 1, -1);
    } else {
      throw Error(sqlstate::kSyntaxError, "a class view cannot have the line " + utf8::excerpt(line));
    }
  }
  if (table.cls.empty()) throw Error(sqlstate::kSyntaxError, "a class view needs a class");
  return table;
}

Translation translate_class_table(const Request& request, Catalog& catalog) {
  const ClassTable table = ClassTable::read(request.query);
  Schema schema(catalog);
  return sql::generate(ClassTableTranslator(table, schema).translate(request.outer_conditions), schema,
                       request);
}

}  // namespace rqlstore::planner
