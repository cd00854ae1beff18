// Aggregates, of a collection or over a group.
#include <fmt/core.h>

#include <algorithm>

#include "planner/rql/translator.h"
#include "types/utf8.h"

namespace rqlstore::planner::from_rql {
namespace {

using Function = Aggregate::Function;

std::optional<Function> function_of(const Node& node) {
  constexpr std::pair<std::string_view, Function> kFunctions[] = {{"count", Function::kCount},
                                                                  {"sum", Function::kSum},
                                                                  {"avg", Function::kAverage},
                                                                  {"min", Function::kMinimum},
                                                                  {"max", Function::kMaximum}};
  for (const auto& [name, function] : kFunctions) {
    if (node.kind == Kind::kCall && name == node.text) return function;
  }
  return std::nullopt;
}

}  // namespace

bool is_aggregate(const Node& node) { return function_of(node).has_value(); }

// Whether the argument is a value of each row. Otherwise it is a collection.
bool Translator::is_group_aggregate(const Node& call) {
  if (call.children.size() != 1 || is_collection_form(call[0])) return false;
  const Node& argument = call[0];
  if (is_variable_form(argument)) return scope_->variables.contains(argument.text);
  return !is_name(argument) && argument.kind != Kind::kParameter &&
         !(argument.kind == Kind::kCall && argument.text == "seq");
}

// What the columns of a select without `group by` say about its aggregates.
struct Translator::Evidence {
  bool aggregates_values = false;
  // Classes, properties, and other resources that are hardly meant as collections.
  bool aggregates_resources = false;
  const Node* doubtful_count = nullptr;
  bool has_bare_variable = false;
};

void Translator::weigh(const Node& node, bool is_nested, Evidence& evidence) {
  if (is_variable_form(node)) evidence.has_bare_variable |= scope_->variables.contains(node.text);
  if (!is_nested && is_aggregate(node) && is_group_aggregate(node) && node[0].kind != Kind::kIndex) {
    const Value* variable = find_variable(node[0]);
    const Type type = variable ? cell(*variable)->type : Type::text();
    const Container container =
        (type.kinds & xsd::kResource) != 0 && type.container != Container::kNo && schema_.has_containers()
            ? type.container
            : Container::kNo;
    const bool is_count = node.text == "count";
    if (type.role || (is_count && container == Container::kUnlikely)) {
      evidence.aggregates_resources = true;
      return;
    }
    if (!type.is_json && container == Container::kNo) {
      evidence.aggregates_values = true;
      return;
    }
    if (is_count && container == Container::kUndeclared) evidence.doubtful_count = &node;
  }
  is_nested |= node.kind == Kind::kSelect || node.kind == Kind::kExists || node.kind == Kind::kForall;
  for (const Node* child : node.children) {
    if (child) weigh(*child, is_nested, evidence);
  }
}

// Without `group by`, count(X) counts the rows, as in SQL, unless X may stand for a collection.
bool Translator::is_grouped(const Node& select, const std::vector<Item>& items) {
  if (select.children[rql::kGroupBy] || select.children[rql::kHaving]) return true;
  Evidence evidence;
  for (const Item& item : items) weigh(*item.node, false, evidence);
  const bool is_grouped =
      evidence.aggregates_values || (evidence.aggregates_resources && !evidence.has_bare_variable);
  if (!is_grouped && items.size() == 1 && items[0].node == evidence.doubtful_count) {
    const std::string name = utf8::excerpt((*items[0].node)[0].text);
    schema_.remark(
        {fmt::format("count({0}) counts the members of each {0}, which may be a list or container", name),
         fmt::format("To count the rows, write count(*), or count(select distinct {} from ...).", name)});
  }
  return is_grouped;
}

// Makes the current scope that of the groups.
void Translator::regroup(Regrouping& regrouping, const std::vector<std::pair<const Node*, Value>>& keys) {
  scope_->regrouping = &regrouping;
  for (const auto& [node, value] : keys) {
    const Value& key =
        regrouping.keys.emplace_back(node, add_key(regrouping, value, column_name(*node))).second;
    if (is_variable_form(*node) && regrouping.below->variables.contains(node->text))
      scope_->variables[node->text] = key;
  }
  regrouping.group.keys = regrouping.outputs.size();
}

Value Translator::add_key(Regrouping& regrouping, const Value& value, const std::string& name) {
  Value key;
  for (const Value& member : value.members) key.members.push_back(add_key(regrouping, member, name));
  if (value.is_tuple()) return key;
  regrouping.input.columns.push_back(value);
  regrouping.input.names.push_back(name);
  return {regrouping.outputs.emplace_back(new_variable(name, value.expr->type))};
}

// `argument` is null to count rows.
ExprPtr Translator::add_aggregate(Regrouping& regrouping, const Node& call, const Value* argument) {
  Aggregate aggregate{function_of(call).value_or(Function::kCount), std::nullopt, call.distinct};
  Type type = Type::integer();
  if (argument) {
    ExprPtr input = cell(*argument);
    if (aggregate.function == Function::kSum || aggregate.function == Function::kAverage) {
      input = number(*argument, call[0], call.text);
      type.kinds = input->type.column_type() == ColumnType::kDouble ? uint32_t{xsd::kTypedDouble}
                                                                    : xsd::kTypedInteger | xsd::kTypedDecimal;
    } else if (aggregate.function != Function::kCount) {
      if (input->type.is_certain && !input->type.is_literal()) {
        throw mismatch(call[0], fmt::format("{} needs literals, not {}", call.text, describe(*argument)));
      }
      input = as_compared(*argument);
      type = input->type;
    }
    aggregate.column = regrouping.input.columns.size();
    regrouping.input.columns.push_back({input});
    regrouping.input.names.push_back(column_name(call[0]));
  }
  regrouping.group.aggregates.push_back(aggregate);
  require_width(regrouping.outputs.size() + 1, call);
  return regrouping.outputs.emplace_back(new_variable(call.text, std::move(type)));
}

Step Translator::finish(Regrouping& regrouping) {
  Select& input = regrouping.input.select;
  if (!input.limit && !input.offset) input.order.clear();
  regrouping.group.input = query_of(std::move(regrouping.input));
  std::vector<Field> fields;
  fields.reserve(regrouping.outputs.size());
  for (const ExprPtr& output : regrouping.outputs) fields.push_back({output->text, output->type});
  return {step::Subquery{make_query({regrouping.group, std::move(fields)})}, regrouping.outputs};
}

ExprPtr Translator::aggregate(const Node& call) {
  Regrouping* groups = scope_->regrouping;
  if (groups && !groups->is_for_distinct) {
    // The argument sees the variables of the rows.
    Scope rows(*this, groups->below);
    scope_ = groups->below;
    if (is_group_aggregate(call)) {
      if (call[0].kind == Kind::kStar && call.text == "count") return add_aggregate(*groups, call, nullptr);
      const Value argument = value(call[0]);
      return add_aggregate(*groups, call, &argument);
    }
  }
  Collection result = aggregate_of_collection(call);
  Type type = result.columns[0].expr->type;
  const auto* group = result.select.pattern[0].as<step::Subquery>();
  return make_expr({.op = Op::kScalar, .type = std::move(type), .query = group->query});
}

Collection Translator::aggregate_of_collection(const Node& call) {
  require_arguments(call, 1, 1);
  Collection rows = collection(call[0]);
  if (call.distinct) rows = without_duplicates(std::move(rows));
  const Value member = rows.columns.size() == 1 ? rows.columns[0] : Value{.members = rows.columns};
  Regrouping all{scope_, false, {std::move(rows.select)}};
  const ExprPtr result = add_aggregate(all, call, call.text == "count" ? nullptr : &member);
  return {{{finish(all)}}, {{result}}, {call.text}};
}

}  // namespace rqlstore::planner::from_rql
