// Group graph patterns.
#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "planner/sparql/translator.h"
#include "types/utf8.h"
#include "types/vocabulary.h"

namespace rqlstore::planner::from_sparql {

namespace {

bool has_random_call(const Node* node) {
  return node != nullptr && (is_seeded(*node) || std::ranges::any_of(node->children, has_random_call));
}

bool starts_with_service(const Node& group) {
  return !group.children.empty() && group[0].kind == Kind::kService;
}

}  // namespace

Solutions Translator::group(const Node& group, const Solutions* partner, bool is_inner_join) {
  Solutions solutions{.partner = partner, .is_inner_join = is_inner_join};
  add_elements(solutions, group);
  add_filters(solutions, group);
  std::erase_if(solutions.bindings, [](const auto& binding) { return binding.first.starts_with("_:"); });
  return solutions;
}

void Translator::add_elements(Solutions& solutions, const Node& group) {
  std::vector<TriplePattern> triples;
  const auto end_block = [&] {
    if (!triples.empty()) add_triples(solutions, std::exchange(triples, {}), ++blocks_);
  };
  for (const Node* element : group.children) {
    schema_.catalog().check_interrupts();
    const Node& node = *element;
    if (node.kind == Kind::kTriples) expand_triples(node, names_, triples);
    require_few_joins(triples.size());
    if (node.kind == Kind::kTriples || node.kind == Kind::kFilter) continue;
    end_block();
    switch (node.kind) {
      case Kind::kGroup:
        join(solutions, this->group(node, &solutions));
        break;
      case Kind::kQuery:
        join(solutions, subselect(node));
        break;
      case Kind::kUnion:
        add_union(solutions, node);
        break;
      case Kind::kOptional:
        if (starts_with_service(node[0])) {
          add_early_filters(solutions, group);
          answers_[node[0].children[0]] = ask_service(solutions, node[0][0]);
        }
        add_optional(solutions, node[0]);
        break;
      case Kind::kLateral:
        add_lateral(solutions, node[0]);
        break;
      case Kind::kMinus:
        add_minus(solutions, node[0]);
        break;
      case Kind::kGraph:
        add_graph(solutions, node);
        break;
      case Kind::kValues:
        add_values(solutions, node);
        break;
      case Kind::kAlias:
        prepare(solutions, node[0]);
        add_alias(solutions, node, value(node[0], solutions));
        break;
      default:
        add_early_filters(solutions, group);
        add_service(solutions, node);
    }
  }
  end_block();
}

void Translator::add_filters(Solutions& solutions, const Node& group) {
  for (const Node* element : group.children) {
    if (element->kind != Kind::kFilter) continue;
    prepare(solutions, (*element)[0]);
    solutions.pattern.push_back(filter(condition((*element)[0], solutions, Wants::kTruth)));
  }
}

// The group's own filters are the join's condition, and see both sides.
void Translator::add_optional(Solutions& solutions, const Node& group) {
  const Variable last_outside = variables_;
  Solutions right{.partner = &solutions, .is_inner_join = false};
  add_elements(right, group);
  for (const Node* element : group.children) {
    if (element->kind == Kind::kFilter) prepare(right, (*element)[0]);
  }
  Solutions joined{.bindings = solutions.bindings};
  join(joined, right);
  joined.seed = right.seed;
  add_filters(joined, group);
  // The group may share a value from outside, which would not show whether it matched.
  Bindings added;
  for (const std::string& name : visible_names(right.bindings)) {
    const auto left = solutions.bindings.find(name);
    if (left != solutions.bindings.end() && left->second.is_certain) continue;
    const Binding& binding = right.bindings.at(name);
    const bool is_own = binding.expr->variable > last_outside;
    added[name] = {is_own ? binding.expr : extend(joined.pattern, name, binding.expr), false, binding.offset};
  }
  solutions.pattern.push_back({step::Optional{std::move(joined.pattern)}});
  for (auto& [name, binding] : added) {
    if (const auto left = solutions.bindings.find(name); left != solutions.bindings.end()) {
      left->second.expr = extend(solutions.pattern, name, coalesce({left->second.expr, binding.expr}));
    } else {
      bind(solutions, name, binding);
    }
  }
  solutions.seed = nullptr;
}

void Translator::add_lateral(Solutions& solutions, const Node& group) {
  if (has_random_call(&group)) add_seed(solutions);
  const ExprPtr outside = std::exchange(context_.seed, solutions.seed);
  Solutions matches = for_each_solution(group, solutions);
  context_.seed = outside;
  join(solutions, std::move(matches));
}

void Translator::add_minus(Solutions& solutions, const Node& group) {
  Solutions right = this->group(group, &solutions, false);
  std::vector<ExprPtr> overlaps;
  bool surely_overlaps = false;
  for (const auto& [name, binding] : right.bindings) {
    const auto left = solutions.bindings.find(name);
    if (left == solutions.bindings.end()) continue;
    surely_overlaps |= left->second.is_certain && binding.is_certain;
    overlaps.push_back(make_condition(Op::kSameTerm, {left->second.expr, binding.expr}));
    merge(left->second, binding, right.pattern);
  }
  if (overlaps.empty()) return;
  if (!surely_overlaps) right.pattern.push_back(filter(make_condition(Op::kOr, std::move(overlaps))));
  solutions.pattern.push_back(
      filter(make_condition(Op::kIsNotTrue, {make_exists(std::move(right.pattern))})));
}

void Translator::add_union(Solutions& solutions, const Node& alternatives) {
  std::vector<Solutions> branches;
  std::map<std::string, std::vector<Binding>> columns;
  for (const Node* branch : alternatives.children) {
    for (const auto& [name, binding] : branches.emplace_back(group(*branch)).bindings)
      columns[name].push_back(binding);
    require_width(columns.size(), branch->offset);
    // Every branch gets every column, and a wide one counts as several.
    require_few_tables(branches.size() * (1 + columns.size() / 64));
  }
  Projection projection;
  std::vector<Field> fields;
  for (const auto& [name, bindings] : columns) {
    Binding column = bindings.front();
    column.is_certain = bindings.size() == branches.size();

    std::vector<ExprPtr> exprs;
    for (const Binding& binding : bindings) {
      column.is_certain &= binding.is_certain;
      if (binding.node_of != column.node_of) column.node_of = 0;

      exprs.push_back(binding.expr);
    }

    fields.push_back({name, type_of_any(exprs)});
    projection.columns.push_back(std::move(column));
  }
  SetOperation operation{SetOperation::Kind::kUnionAll, {}};
  for (Solutions& branch : branches) {
    schema_.catalog().check_interrupts();
    Select select{std::move(branch.pattern)};
    for (const Field& field : fields) {
      const auto binding = branch.bindings.find(field.name);
      select.outputs.push_back(binding == branch.bindings.end() ? unbound(field.type.is_resource())
                                                                : binding->second.expr);
    }
    operation.operands.push_back(make_query({std::move(select), fields}));
  }
  projection.query = make_query({std::move(operation), std::move(fields)});
  join(solutions, projection);
}

// The group does not see the graph's variable: the two are joined afterwards.
void Translator::add_graph(Solutions& solutions, const Node& graph) {
  Solutions named{.partner = &solutions};
  const ExprPtr name = graph[0].kind == Kind::kVariable
                           ? operand(named, variable_slot(graph[0]), Type::resource(), false)
                           : constant(names_.iri(graph[0]));
  named.pattern.push_back({step::Graph{}, {name}});
  if (dataset_.named_graphs) {
    std::vector<ExprPtr> ways = {make_boolean(false)};
    for (const ExprPtr& listed : *dataset_.named_graphs)
      ways.push_back(make_condition(Op::kSameTerm, {name, listed}));
    named.pattern.push_back(filter(make_condition(Op::kOr, std::move(ways))));
  }
  const Context outside = context_;
  context_.graphs = {Graphs::Sort::kOne, {name}};
  context_.graph_number = ++graphs_;
  join(named, group(graph[1], &named));
  context_ = outside;
  join(solutions, std::move(named));
}

void Translator::add_values(Solutions& solutions, const Node& values) {
  const Node& variables = values[0];
  require_width(variables.children.size(), values.offset);
  Values table;
  for (size_t i = 1; i < values.children.size(); ++i) {
    const Node& row = values[i];
    if (row.children.size() != variables.children.size()) {
      throw misuse(row, fmt::format("row has {} values for {} variables", row.children.size(),
                                    variables.children.size()));
    }
    std::vector<ExprPtr>& cells = table.rows.emplace_back();
    for (const Node* cell : row.children) cells.push_back(value(*cell, solutions));
  }
  Solutions rows;
  if (table.rows.empty()) {
    rows.pattern.push_back(filter(make_boolean(false)));
    table.rows.emplace_back(variables.children.size(), unbound());
  }
  Projection projection;
  std::vector<Field> fields;
  for (const Node* variable : variables.children) {
    if (std::any_of(fields.begin(), fields.end(),
                    [&](const Field& field) { return field.name == variable->text; }))
      throw misuse(*variable, fmt::format("variable ?{} is listed twice", utf8::excerpt(variable->text)));
    std::vector<ExprPtr> column;
    for (const std::vector<ExprPtr>& row : table.rows) column.push_back(row[fields.size()]);
    const bool is_certain =
        std::all_of(column.begin(), column.end(), [](const ExprPtr& cell) { return cell->is_constant(); });
    fields.push_back({variable->text, type_of_any(column)});
    projection.columns.push_back({nullptr, is_certain, variable->offset});
    if (table.rows.size() == 1)
      rows.bindings[variable->text] = {extend(rows.pattern, variable->text, column[0]), is_certain,
                                       variable->offset};
  }
  if (table.rows.size() == 1) return join(solutions, std::move(rows));
  // SQL has no row of no values.
  if (fields.empty()) {
    for (std::vector<ExprPtr>& row : table.rows) row.push_back(make_boolean(true));
    fields.push_back({hidden_name(values), Type::boolean()});
    projection.columns.emplace_back();
  }
  projection.query = make_query({std::move(table), std::move(fields)});
  join(solutions, projection);
}

void Translator::add_alias(Solutions& solutions, const Node& alias, const ExprPtr& value) {
  const Node& variable = alias[1];
  if (solutions.bindings.contains(variable.text))
    throw misuse(variable, fmt::format("variable ?{} is already in use", utf8::excerpt(variable.text)));
  const auto source = alias[0].kind == Kind::kVariable ? find(solutions, alias[0].text) : std::nullopt;
  const bool is_certain = value->op == Op::kConstant || (source && source->is_certain);
  bind(solutions, variable.text,
       {extend(solutions.pattern, variable.text, value), is_certain, variable.offset});
}

}  // namespace rqlstore::planner::from_sparql
