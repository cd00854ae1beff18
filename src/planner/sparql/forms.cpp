// The query forms, their datasets, and templates.
#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "planner/parameter_uses.h"
#include "planner/sparql/translator.h"
#include "planner/sql/generate.h"
#include "types/ascii.h"

namespace rqlstore::planner::from_sparql {
namespace {

// In the place of a graph, it turns inference off.
constexpr std::string_view kAsserted = "urn:rqlstore:asserted";

std::vector<Field> triple_fields() {
  return {{"subject", Type::resource()}, {"predicate", Type::resource()}, {"object", {}}};
}

QueryPtr distinct(const QueryPtr& query) {
  return make_query({Group{query, query->fields.size()}, query->fields});
}

ExprPtr is_bound(const ExprPtr& value) { return negation(make_condition(Op::kIsNull, {value})); }

// A triple with an unbound variable, a literal subject or a predicate that is no IRI is left out.
Pattern tests_of_triple(const ExprPtr& subject, const ExprPtr& predicate, const ExprPtr& object) {
  Pattern tests;
  for (const ExprPtr& term : {subject, predicate, object}) {
    if (term->op != Op::kConstant && term->op != Op::kBuiltin) tests.push_back(filter(is_bound(term)));
  }
  if (!subject->type.is_resource()) tests.push_back(filter(negation(builtin("isliteral", {subject}))));
  if (predicate->op != Op::kConstant) tests.push_back(filter(builtin("isiri", {predicate})));
  return tests;
}

}  // namespace

// FROM and USING choose among the store's graphs, and never fetch a document.
void Translator::set_dataset(const Node* clauses, const Node* with) {
  Catalog& catalog = schema_.catalog();
  const bool is_all = !catalog.has_named_graphs() || catalog.default_graph_is_union();
  dataset_ = {{is_all ? Graphs::Sort::kAll : Graphs::Sort::kUnnamed}, std::nullopt};
  std::vector<ExprPtr> merged;
  std::vector<ExprPtr> named;
  bool asserted_only = false;
  const ProtocolOptions& protocol = request_.protocol;
  const bool is_replaced = !protocol.default_graphs.empty() || !protocol.named_graphs.empty();
  const auto add = [&](const std::string& iri, std::vector<ExprPtr>* graphs) {
    asserted_only |= iri == kAsserted;
    if (iri != kAsserted && graphs != nullptr) graphs->push_back(constant(iri));
  };
  for (const std::string& iri : protocol.default_graphs) add(iri, &merged);
  for (const std::string& iri : protocol.named_graphs) add(iri, &named);
  for (const Node* clause : clauses ? clauses->children : std::vector<const Node*>())
    add(names_.iri((*clause)[0]), is_replaced ? nullptr : clause->text == "named" ? &named : &merged);
  if (!merged.empty() || !named.empty()) {
    dataset_ = {{Graphs::Sort::kSome, std::move(merged)}, std::move(named)};
  } else if (with) {
    dataset_.default_graph = {Graphs::Sort::kSome, {constant(names_.iri(*with))}};
  }
  shows_hierarchy_ &= !asserted_only;
  dataset_.default_graph.asserted_only = asserted_only;
  context_.graphs = dataset_.default_graph;
}

Translation Translator::translate_query(const Node& query) {
  set_dataset(query.children[sparql::kDataset], nullptr);
  if (query.text == "ask") {
    const ExprPtr exists =
        make_expr({.op = Op::kExists, .type = Type::boolean(), .query = select(query, nullptr).query});
    const Select answer{{}, {make_condition(Op::kIsTrue, {exists})}};
    Translation translation =
        sql::generate(make_query({answer, {{"ask", Type::boolean()}}}), schema_, request_);
    translation.form = Translation::Form::kBoolean;
    return translation;
  }
  if (query.text != "select") {
    Request request = request_;
    const QueryPtr triples = query.text == "construct" ? construct(query) : describe(query);
    if (request.wanted_types.empty()) {
      request.wanted_types.assign(triples->fields.size(), ColumnType::kUri);
      request.wanted_types[2] = ColumnType::kTerm;
    }
    Translation translation = sql::generate(triples, schema_, request);
    translation.form = Translation::Form::kGraph;
    return translation;
  }
  Query rows = *select(query, &query[sparql::kResult]).query;
  std::vector<std::string> variables;
  for (Field& field : rows.fields) variables.push_back(std::exchange(field.name, ascii::lower(field.name)));
  // A function's result has at least one column.
  if (variables.empty()) {
    std::get<Select>(rows.what).outputs = {make_boolean(true)};
    rows.fields = {{"matched", Type::boolean()}};
  }
  Translation translation = sql::generate(make_query(std::move(rows)), schema_, request_);
  translation.variables = std::move(variables);
  translation.has_variables = true;
  return translation;
}

QueryPtr Translator::construct(const Node& query) {
  const std::vector<TriplePattern> triples = expand_template(
      query[sparql::kResult], names_,
      {"CONSTRUCT", true, true, query.children[sparql::kResult] != query.children[sparql::kWhere]});
  Solutions solutions;
  join(solutions, select(query, nullptr));
  return distinct(instantiate(std::move(solutions), triples, 0, nullptr, false));
}

// The concise bounded description: what is said of the resources, and of the blank nodes that leads to.
QueryPtr Translator::describe(const Node& query) {
  Solutions solutions;
  join(solutions, select(query, nullptr));
  const std::vector<Field> fields = {{"resource", {}}};
  std::vector<ExprPtr> described = values(query[sparql::kResult], solutions);
  if (query[sparql::kResult].kind == Kind::kStar) {
    for (const auto& [name, binding] : solutions.bindings) described.push_back(binding.expr);
  }
  Values named{{{unbound()}}};
  Values found = named;
  for (const ExprPtr& resource : described) {
    if (query[sparql::kResult].kind != Kind::kStar)
      check_parameter_use(*resource, Type::resource(), request_);
    (resource->is_constant() ? named : found).rows.push_back({resource});
  }
  const ExprPtr each = new_variable("resource", {});
  solutions.pattern.push_back({step::Subquery{make_query({std::move(found), fields})}, {each}});
  const SetOperation resources{SetOperation::Kind::kUnion,
                               {make_query({std::move(named), fields}),
                                make_query({Select{std::move(solutions.pattern), {each}}, fields})}};

  const step::Statement stated{true, context_.graphs};
  const auto resource = [this](const char* name) { return new_variable(name, Type::resource()); };
  step::Walk walk{.hop = {},
                  .from = resource("from"),
                  .to = resource("to"),
                  .repeats = true,
                  .reflexive = true,
                  .statements = stated,
                  .first_hop = {}};
  walk.hop = {{stated, {walk.from, resource("predicate"), walk.to}}, filter(builtin("isblank", {walk.to}))};
  const ExprPtr start = new_variable("resource", {});
  const std::vector<ExprPtr> triple = {resource("subject"), resource("predicate"),
                                       new_variable("object", {})};
  const Select triples{{{step::Subquery{make_query({resources, fields})}, {start}},
                        {std::move(walk), {start, triple[0]}},
                        {stated, triple}},
                       triple};
  return distinct(make_query({triples, triple_fields()}));
}

Translation Translator::translate_modify(const Node& modify) {
  const Node* with = modify.children[sparql::kWith];
  const Node* clauses = modify.children[sparql::kUsing];
  if ((with || (clauses && !clauses->children.empty())) &&
      request_.protocol.default_graphs.size() + request_.protocol.named_graphs.size() > 0)
    throw misuse(modify, "an update cannot have USING or WITH when the request names its graphs");
  set_dataset(clauses, with);
  std::vector<TriplePattern> triples;
  if (const Node* removed = modify.children[sparql::kDelete])
    triples = expand_template(*removed, names_, {"DELETE", true, false, true});
  const size_t deletions = triples.size();
  if (const Node* added = modify.children[sparql::kInsert]) {
    for (TriplePattern& triple : expand_template(*added, names_, {"INSERT", true, true, true}))
      triples.push_back(std::move(triple));
  }
  Request request = request_;
  request.wanted_types = {ColumnType::kTerm, ColumnType::kTerm, ColumnType::kTerm, ColumnType::kTerm,
                          ColumnType::kBoolean};
  return sql::generate(instantiate(matches(modify.children[sparql::kMatch]), triples, deletions, with, true),
                       schema_, request);
}

ExprPtr Translator::fill(const Slot& slot, const Solutions& solutions) {
  if (slot.sort == Slot::Sort::kConstant) return constant(slot.text);
  if (slot.sort == Slot::Sort::kVariable) {
    warn_if_unbound(solutions, *slot.node);
    return value(*slot.node, solutions);
  }
  return builtin("seeded-bnode", {solutions.seed, constant("label:" + slot.text)});
}

// A row for each solution and each triple of the template, of which the first `deletions` are deleted.
QueryPtr Translator::instantiate(Solutions solutions, const std::vector<TriplePattern>& triples,
                                 size_t deletions, const Node* with, bool is_update) {
  require_few_tables(triples.size());
  const auto has_blank = [](const TriplePattern& triple) {
    return triple.subject.sort == Slot::Sort::kBlank || triple.object.sort == Slot::Sort::kBlank;
  };
  if (std::any_of(triples.begin(), triples.end(), has_blank)) add_seed(solutions);
  std::vector<Field> fields = triple_fields();
  const bool has_graphs = is_update || std::ranges::any_of(triples, [](const TriplePattern& triple) {
                            return triple.graph != nullptr;
                          });
  if (has_graphs) fields.push_back({"graph", Type::resource()});
  if (is_update) fields.push_back({"inserts", Type::boolean()});

  SetOperation rows{SetOperation::Kind::kUnionAll, {}};
  for (const TriplePattern& triple : triples) {
    Select row{
        {},
        {fill(triple.subject, solutions), fill(triple.predicate, solutions), fill(triple.object, solutions)}};
    row.pattern = tests_of_triple(row.outputs[0], row.outputs[1], row.outputs[2]);
    if (has_graphs) {
      const Node* name = triple.graph ? triple.graph : with;
      const ExprPtr graph = name ? value(*name, solutions) : unbound(true);
      if (name && graph->op != Op::kConstant) row.pattern.push_back(filter(builtin("isiri", {graph})));
      row.outputs.push_back(graph);
    }
    if (is_update) row.outputs.push_back(make_boolean(rows.operands.size() >= deletions));
    rows.operands.push_back(make_query({std::move(row), fields}));
  }
  if (triples.empty())
    return make_query({Select{{filter(make_boolean(false))}, std::vector(fields.size(), unbound())}, fields});
  Step each{step::Subquery{make_query({std::move(rows), fields})}};
  for (const Field& field : fields) each.operands.push_back(new_variable(field.name, field.type));
  solutions.pattern.push_back(each);
  return make_query({Select{std::move(solutions.pattern), each.operands}, fields});
}

}  // namespace rqlstore::planner::from_sparql
