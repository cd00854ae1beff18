#include <algorithm>

#include <fmt/format.h>

#include "planner/shacl/translator.h"

// A pattern for each constraint, whose solutions are its results.
namespace rqlstore::planner::shacl {

namespace {

using from_sparql::builtin;
using enum Component;

constexpr Aggregate::Function kCount = Aggregate::Function::kCount;

bool is_false(const Step& step) {
  return step.as<step::Filter>() && is_constant(step.as<step::Filter>()->condition, false);
}

ExprPtr compared(const ExprPtr& left, const char* symbol, const ExprPtr& right) {
  return make_condition(Op::kCompare, {left, right}, symbol);
}

// The keys, and how many solutions have them.
QueryPtr counts_of(Pattern pattern, std::vector<ExprPtr> keys) {
  const QueryPtr input = make_select(std::move(pattern), std::move(keys));
  std::vector<Field> fields = input->fields;
  fields.push_back({"count", Type::integer()});
  return make_query({Group{input, input->fields.size(), {{kCount, std::nullopt}}}, std::move(fields)});
}

}  // namespace

// `is_for_many` says that it is worth reading a whole property once, and not for each focus node.
Translator::Found Translator::add_violation(Pattern& pattern, const Check& check, const ExprPtr& focus,
                                            bool is_for_many) {
  const Shape& shape = check.shape();
  const Constraint& constraint = *check.constraint;
  const auto lacks_value = [&](const ExprPtr& wanted) {
    Pattern values;
    values.push_back(filter(make_condition(Op::kSameTerm, {add_values(values, shape, focus), wanted})));
    pattern.push_back(filter(is_not_true(has_solution(std::move(values)))));
  };
  switch (constraint.component) {
    case kMinCount:
    case kMaxCount:
    case kQualifiedMinCount:
    case kQualifiedMaxCount:
      return add_count(pattern, check, focus, is_for_many);
    case kUniqueLang:
      // Counting is much cheaper than comparing languages, and leaves few nodes.
      if (is_for_many && shape.path->kind == sparql::Kind::kIri)
        pattern.push_back(filter(compared(add_grouped_count(pattern, shape, focus), ">", make_integer(1))));
      return add_repeated_language(pattern, shape, focus);
    case kSparql:
      return add_embedded(pattern, check, focus);
    case kHasValue:
      lacks_value(constant(constraint.terms[0]));
      return {};
    default:
      break;
  }
  Found found{check.is_reversed ? add_objects(pattern, constraint.terms[0], focus)
                                : add_values(pattern, shape, focus)};
  if (check.is_reversed) {
    lacks_value(found.value);
  } else if (constraint.component == kLessThan || constraint.component == kLessThanOrEquals) {
    found.detail = add_objects(pattern, constraint.terms[0], focus);
    pattern.push_back(filter(is_not_true(
        are_in_order(found.value, constraint.component == kLessThan ? "<" : "<=", found.detail))));
  } else if (constraint.component == kClosed) {
    found = {variable("value", {}), variable("predicate", Type::resource()), found.value};
    pattern.push_back({step::Statement{true, data_.graphs}, {found.detail, found.path, found.value}});
    pattern.push_back(filter(is_not_true(is_one_of(constraint.terms, found.path))));
  } else {
    pattern.push_back(filter(is_bad(constraint, focus, found.value)));
  }
  return found;
}

void Translator::add_counted_values(Pattern& pattern, const Check& check, const ExprPtr& focus) {
  const ExprPtr value = add_values(pattern, check.shape(), focus);
  const std::vector<const Shape*>& shapes = check.constraint->shapes;
  for (size_t i = 0; i < shapes.size(); ++i)
    pattern.push_back(filter(i == 0 ? is_not_true(fails(*shapes[i], value)) : fails(*shapes[i], value)));
}

// Of the values of a path that is one predicate, for the nodes that have any.
ExprPtr Translator::add_grouped_count(Pattern& pattern, const Shape& shape, const ExprPtr& focus) {
  const ExprPtr subject = variable("subject", Type::resource());
  ExprPtr count = variable("count", Type::integer());
  Pattern values;
  add_values(values, shape, subject);
  pattern.push_back({step::Subquery{counts_of(std::move(values), {subject})}, {focus, count}});
  return count;
}

Translator::Found Translator::add_count(Pattern& pattern, const Check& check, const ExprPtr& focus,
                                        bool is_for_many) {
  const Component component = check.constraint->component;
  const bool is_least = component == kMinCount || component == kQualifiedMinCount;
  const ExprPtr bound = constant(check.constraint->terms[0]);
  const double number = xsd::parse_double(decode(bound->text).text).value_or(0);
  const bool is_grouped =
      is_for_many && component == kMaxCount && check.shape().path->kind == sparql::Kind::kIri;
  Pattern values;
  add_counted_values(values, check, focus);
  if (std::ranges::any_of(values, is_false) || (is_least && number <= 1)) {
    pattern.push_back(
        filter(is_least && number > 0 ? is_not_true(has_solution(std::move(values))) : make_boolean(false)));
    return {.detail = make_integer(0)};
  }
  const ExprPtr count = is_grouped ? add_grouped_count(pattern, check.shape(), focus)
                                   : join(pattern, counts_of(std::move(values), {}))[0];
  pattern.push_back(filter(compared(count, is_least ? "<" : ">", bound)));
  return {.detail = count};
}

Translator::Found Translator::add_repeated_language(Pattern& pattern, const Shape& shape,
                                                    const ExprPtr& focus) {
  Pattern values;
  const ExprPtr language = builtin("lcase", {builtin("lang", {add_values(values, shape, focus)})});
  values.push_back(filter(builtin("!=", {language, make_constant(TermView::literal(""))})));
  const std::vector<ExprPtr> counts = join(pattern, counts_of(std::move(values), {language}));
  pattern.push_back(filter(compared(counts[1], ">", make_integer(1))));
  return {.detail = counts[0]};
}

Translator::Found Translator::add_embedded(Pattern& pattern, const Check& check, const ExprPtr& focus) {
  const EmbeddedQuery& query = *check.constraint->query;
  if (query.is_ask()) {
    const ExprPtr value = add_values(pattern, check.shape(), focus);
    const QueryPtr rows = embedded(check.shape(), query, focus, value);
    pattern.push_back(
        filter(is_not_true(make_expr({.op = Op::kExists, .type = Type::boolean(), .query = rows}))));
    return {value};
  }
  Found found{check.shape().path == nullptr ? focus : nullptr};
  found.others = join(pattern, embedded(check.shape(), query, focus, nullptr));
  for (const ExprPtr& column : found.others) {
    if (column->text == "value") found.value = found.value ? from_sparql::coalesce({column, focus}) : column;
    if (column->text == "path") found.path = column;
  }
  return found;
}

QueryPtr Translator::embedded(const Shape& shape, const EmbeddedQuery& query, const ExprPtr& focus,
                              const ExprPtr& value) {
  std::map<std::string, ExprPtr> values = {{"this", focus}, {"currentShape", constant(shape.node)}};
  if (value) values["value"] = value;
  if (!data_.shapes_graph.empty()) values["shapesGraph"] = constant(data_.shapes_graph);
  for (const auto& [name, term] : query.parameters) values[name] = constant(term);
  for (const sparql::Node& node : query.tree.nodes()) {
    if (node.kind == sparql::Kind::kVariable && node.text == "shapesGraph" && data_.shapes_graph.empty())
      throw ill_formed(shape, namer_, "$shapesGraph needs the shapes to be a named graph of the store");
  }
  const from_sparql::Prologue outside = std::exchange(prologue_, {{}, query.prefixes});
  try {
    for (const sparql::Node* part : query.tree.root->children) names_.declare(*part);
    QueryPtr rows = sparql_.prebound(query.query(), values);
    prologue_ = outside;
    return rows;
  } catch (const Error& error) {
    throw ill_formed(shape, namer_, fmt::format("in its query: {}", error.message));
  }
}

}  // namespace rqlstore::planner::shacl
