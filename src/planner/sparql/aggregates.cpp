// GROUP BY and the set functions.
#include <fmt/core.h>

#include <algorithm>

#include "planner/sparql/translator.h"
#include "types/utf8.h"

namespace rqlstore::planner::from_sparql {
namespace {

using Function = Aggregate::Function;

// What the expressions after GROUP BY read.
struct Mentions {
  std::vector<const Node*> aggregates;
  std::vector<const Node*> variables;  // outside aggregates

  void visit(const Node* node) {
    if (!node || node->kind == Kind::kExists) return;
    if (node->kind == Kind::kAggregate) return aggregates.push_back(node);
    if (node->kind == Kind::kVariable) variables.push_back(node);
    if (node->kind == Kind::kAlias) return visit(node->children[0]);
    for (const Node* child : node->children) visit(child);
  }
};

void require_grouped(const Node& projection, std::set<std::string> known) {
  if (projection.kind == Kind::kStar)
    throw misuse(projection, "a query with groups or aggregates cannot select *");
  for (const Node* item : projection.children) {
    Mentions mentions;
    mentions.visit(item);
    for (const Node* variable : mentions.variables) {
      if (known.contains(variable->text)) continue;
      throw misuse(*variable, fmt::format("variable ?{} must appear in GROUP BY or be used in an aggregate",
                                          utf8::excerpt(variable->text)));
    }
    if (item->kind == Kind::kAlias) known.insert((*item)[1].text);
  }
}

}  // namespace

// A Group and its input, a column at a time. The keys come first.
struct Translator::Grouping {
  size_t add_input(const ExprPtr& value) {
    const size_t column = std::find(inputs.begin(), inputs.end(), value) - inputs.begin();
    if (column == inputs.size()) inputs.push_back(value);
    return column;
  }

  ExprPtr add_output(const std::string& name, const Type& type) {
    require_width(std::max(inputs.size(), fields.size() + 1), offset);
    fields.push_back({name, type});
    return outputs.emplace_back(translator.new_variable(name, type));
  }

  ExprPtr add(Aggregate aggregate, const std::string& name, const Type& type) {
    group.aggregates.push_back(std::move(aggregate));
    return add_output(name, type);
  }

  Translator& translator;
  int offset;
  Group group = {};
  std::vector<ExprPtr> inputs = {};
  std::vector<Field> fields = {};
  std::vector<ExprPtr> outputs = {};
};

// Replaces the solutions by their groups, if the query has any.
void Translator::aggregate(Solutions& solutions, const Node& query, const Node* projection) {
  const Node* keys = query.children[sparql::kGroupBy];
  Mentions mentions;
  for (const Node* part : {projection, query.children[sparql::kHaving], query.children[sparql::kOrderBy]})
    mentions.visit(part);
  if (!keys && mentions.aggregates.empty()) return;
  if (keys) prepare(solutions, *keys);
  for (const Node* call : mentions.aggregates) prepare(solutions, (*call)[0]);

  Grouping grouping{*this, query.offset};
  Solutions groups;
  std::set<std::string> grouped;
  for (const Node* key : keys ? keys->children : std::vector<const Node*>()) {
    if (key->kind == Kind::kAlias) add_alias(solutions, *key, value((*key)[0], solutions));
    const Node& named = key->kind == Kind::kAlias ? (*key)[1] : *key;
    const bool has_name = named.kind == Kind::kVariable;
    const ExprPtr input = grouping.inputs.emplace_back(value(named, solutions));
    const ExprPtr output = grouping.add_output(has_name ? named.text : "key", input->type);
    if (!has_name) continue;
    grouped.insert(named.text);
    if (auto binding = find(solutions, named.text)) {
      binding->expr = output;
      groups.bindings[named.text] = *binding;
    }
  }
  grouping.group.keys = grouping.inputs.size();
  for (const auto& [name, binding] : parameters_) grouped.insert(name);
  if (projection) require_grouped(*projection, grouped);

  std::vector<ExprPtr> results;
  results.reserve(mentions.aggregates.size());
  for (const Node* call : mentions.aggregates) results.push_back(aggregate_value(*call, solutions, grouping));
  // In HAVING and ORDER BY, any other variable is a sample.
  for (const Node* variable : mentions.variables) {
    const auto binding = solutions.bindings.find(variable->text);
    if (binding == solutions.bindings.end() || groups.bindings.contains(variable->text)) continue;
    const ExprPtr& input = binding->second.expr;
    groups.bindings[variable->text] = {
        grouping.add({Function::kSample, grouping.add_input(input)}, variable->text, input->type), false};
  }

  std::vector<Field> columns;
  columns.reserve(grouping.inputs.size());
  for (const ExprPtr& input : grouping.inputs)
    columns.push_back({input->op == Op::kVariable ? input->text : "value", input->type});
  grouping.group.input =
      make_query({Select{std::move(solutions.pattern), grouping.inputs}, std::move(columns)});
  groups.pattern = {
      {step::Subquery{make_query({std::move(grouping.group), grouping.fields})}, grouping.outputs}};
  for (size_t i = 0; i < results.size(); ++i) {
    const Node& call = *mentions.aggregates[i];
    const ExprPtr& result = results[i];
    groups.bindings[hidden_name(call)] = {
        result->is_leaf() ? result : extend(groups.pattern, call.text, result), false};
  }
  solutions = std::move(groups);
}

ExprPtr Translator::aggregate_value(const Node& call, const Solutions& input, Grouping& grouping) {
  const std::string& name = call.text;
  if (call[0].kind == Kind::kStar) {
    for (const std::string& variable :
         call.distinct ? visible_names(input.bindings) : std::vector<std::string>())
      grouping.add_input(input.bindings.at(variable).expr);
    return grouping.add({Function::kCount, std::nullopt, call.distinct}, name, Type::integer());
  }
  const ExprPtr argument = value(call[0], input);
  const size_t column = grouping.add_input(argument);
  const auto apply = [&](Function function, const Type& type, ExprPtr separator = nullptr) {
    return grouping.add({function, column, call.distinct, std::move(separator)}, name, type);
  };
  if (name == "count") return apply(Function::kCount, Type::integer());
  if (name == "sample") return apply(Function::kSample, argument->type);
  if (name == "max") return apply(Function::kLastTerm, argument->type);
  if (name == "min") return apply(Function::kFirstTerm, argument->type);
  if (name == "group_concat") {
    const std::string_view separator = call.children.size() > 1 ? std::string_view(call[1].text) : " ";
    return apply(Function::kConcatenation, {kinds::kUntyped}, make_constant(TermView::literal(separator)));
  }
  ExprPtr sum = apply(Function::kTermSum, {kinds::promoted(argument->type.kinds, xsd::kTypedInteger)});
  if (name == "sum") return sum;
  // Of no values, the sum is 0 and so is the average.
  const ExprPtr count = apply(Function::kCount, Type::integer());
  return conditional(make_condition(Op::kCompare, {count, make_integer(0)}, "="), sum,
                     builtin("/", {sum, count}));
}

}  // namespace rqlstore::planner::from_sparql
