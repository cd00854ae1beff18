// The steps that see the store as graphs of triples.
#include <fmt/core.h>

#include <algorithm>

#include "planner/sql/generator.h"
#include "planner/sql/text.h"
#include "types/vocabulary.h"

namespace rqlstore::planner::sql {
namespace {

using Relation = step::Below::Relation;
using SetKind = SetOperation::Kind;

QueryPtr combined(SetKind kind, std::vector<QueryPtr> operands) {
  if (operands.size() == 1 && kind == SetKind::kUnionAll) return operands[0];
  std::vector<Field> fields = operands[0]->fields;
  return make_query({SetOperation{kind, std::move(operands)}, std::move(fields)});
}

// The outputs are the enclosing pattern's own variables, which each branch binds for itself.
QueryPtr combined(SetKind kind, const std::vector<Pattern>& branches, const std::vector<ExprPtr>& outputs) {
  std::vector<Field> fields;
  fields.reserve(outputs.size());
  for (const ExprPtr& output : outputs) fields.push_back({output->text, output->type});
  std::vector<QueryPtr> selects;
  selects.reserve(branches.size());
  for (const Pattern& branch : branches) selects.push_back(make_query({Select{branch, outputs}, fields}));
  return combined(kind, std::move(selects));
}

}  // namespace

bool Generator::binds_graph(const Graphs& graphs) const {
  return graphs.sort == Graphs::Sort::kOne && !is_bound(graphs.names[0]);
}

// `alias` has the column `graphs`.
void Generator::restrict_to(Block& block, const std::string& alias, const Graphs& graphs) {
  const std::string column = alias + ".graphs";
  if (graphs.sort == Graphs::Sort::kAll) return;
  if (graphs.sort == Graphs::Sort::kUnnamed)
    return block.require(fmt::format("({0} IS NULL OR {0}[1] = 0)", column));
  if (binds_graph(graphs)) {
    unify_with_element(block, graphs.names[0], column, "graph");
    block.require(dialect_.id(evaluate(graphs.names[0])) + " <> 0");
    block.known_graphs.push_back(graphs.names[0]->variable);
    return;
  }
  std::vector<std::string> ids;
  ids.reserve(graphs.names.size());
  for (const ExprPtr& name : graphs.names) ids.push_back(dialect_.id(evaluate(name)));
  block.require(ids.empty()
                    ? "FALSE"
                    : fmt::format("{} OPERATOR(pg_catalog.&&) ARRAY[{}]::bigint[]", column, list(ids, ",")));
}

void Generator::add(Block& block, const step::Graph& /*graph*/, const Operands& operands) {
  if (std::count(block.known_graphs.begin(), block.known_graphs.end(), operands[0]->variable) > 0) return;
  const std::string alias = new_alias("graphs");
  block.add(dialect_.table("_graphs"), alias);
  unify(block, operands[0], Value::of_id(alias + ".id"));
}

Generator::Operands Generator::unbound_among(const Operands& operands) const {
  Operands unbound;
  for (const ExprPtr& operand : operands) {
    const auto is_same = [&operand](const ExprPtr& other) { return other->variable == operand->variable; };
    if (!is_bound(operand) && std::none_of(unbound.begin(), unbound.end(), is_same))
      unbound.push_back(operand);
  }
  return unbound;
}

void Generator::add(Block& block, const step::Either& either, const Operands& operands) {
  const Operands outputs = unbound_among(operands);
  add_rows(block, *combined(SetKind::kUnionAll, either.branches, outputs), outputs, true);
}

// The triples that follow from others by subsumption, some of which may be stated as well.
std::vector<Pattern> Generator::implied_by_hierarchies(const Graphs& graphs, const Operands& operands) {
  const ExprPtr& subject = operands[0];
  const ExprPtr& object = operands[2];
  const ExprPtr name = constant_of(operands[1]);
  const ExprPtr lower = temporary(Type::resource());
  std::vector<Pattern> branches;
  const auto add_as = [&](std::string_view property, Pattern branch) {
    if (name && name->text != property) return;
    branch.push_back(
        {step::Extend{make_constant(*schema_.find(Hierarchy::kProperty, property))}, {operands[1]}});
    branches.push_back(std::move(branch));
  };
  if (!name) {
    branches.push_back({{step::Triple{true, false, graphs}, {subject, lower, object}},
                        {step::Below{Hierarchy::kProperty, Relation::kNotSame}, {lower, operands[1]}}});
  } else if (const Entry* property = schema_.find(Hierarchy::kProperty, *name);
             property && schema_.has_rows_below(*property)) {
    branches.push_back({{step::Triple{false, false, graphs}, operands}});
  }
  const ExprPtr type = make_constant(*schema_.find(Hierarchy::kProperty, vocabulary::kType));
  add_as(vocabulary::kType, {{step::Triple{false, false, graphs}, {subject, type, lower}},
                             {step::Below{Hierarchy::kClass, Relation::kNotSame}, {lower, object}}});
  // The hierarchies belong to the whole store, and so to no named graph.
  if (graphs.sort != Graphs::Sort::kAll && graphs.sort != Graphs::Sort::kUnnamed) return branches;
  const Relation relation =
      schema_.catalog().shows_reflexive_links() ? Relation::kOrSame : Relation::kNotSame;
  add_as(vocabulary::kSubClassOf, {{step::Below{Hierarchy::kClass, relation}, {subject, object}}});
  add_as(vocabulary::kSubPropertyOf, {{step::Below{Hierarchy::kProperty, relation}, {subject, object}}});
  return branches;
}

void Generator::add(Block& block, const step::Statement& statement, const Operands& operands) {
  const Graphs& graphs = statement.graphs;
  std::vector<Pattern> stated = {{{step::Triple{true, false, graphs}, operands}}};
  if (!constant_of(operands[1])) {
    const ExprPtr type = make_constant(*schema_.find(Hierarchy::kProperty, vocabulary::kType));
    stated.push_back(
        {{step::Instance{true, graphs}, {operands[0], operands[2]}}, {step::Extend{type}, {operands[1]}}});
  }
  // Most objects are no class, and the class tables need then not be read.
  if (stated.size() > 1 && !is_bound(operands[0]) && is_bound(operands[2]) && !constant_of(operands[2]))
    stated[1].push_back(filter(
        make_exists({{step::Below{Hierarchy::kClass, Relation::kOrSame}, {operands[2], operands[2]}}})));
  std::vector<Pattern> implied =
      statement.direct ? std::vector<Pattern>() : implied_by_hierarchies(graphs, operands);
  Operands outputs = unbound_among(operands);
  if (binds_graph(graphs) &&
      unbound_among({graphs.names[0], operands[0], operands[1], operands[2]}).size() > outputs.size())
    outputs.push_back(graphs.names[0]);
  if (binds_graph(graphs)) {
    for (std::vector<Pattern>* branches : {&stated, &implied}) {
      for (Pattern& branch : *branches) branch.push_back({step::Graph{}, graphs.names});
    }
  }
  QueryPtr rows = combined(SetKind::kUnionAll, stated, outputs);
  if (!implied.empty() && (is_bound(operands[0]) || is_bound(operands[2]))) {
    rows = combined(SetKind::kUnion, {rows, combined(SetKind::kUnionAll, implied, outputs)});
  } else if (!implied.empty()) {
    // The stated triples stream, so that a LIMIT need not wait for the removal of duplicates.
    rows =
        combined(SetKind::kUnionAll,
                 {rows, combined(SetKind::kMinus, {combined(SetKind::kUnionAll, implied, outputs), rows})});
  }
  add_rows(block, *rows, outputs, false);
}

}  // namespace rqlstore::planner::sql
