#include <fmt/format.h>

#include "planner/sparql/translator.h"
#include "types/utf8.h"
#include "types/vocabulary.h"

// Jena's text:query: (resource score literal graph property) text:query (property... words limit option...)
namespace rqlstore::planner::from_sparql {

namespace {

enum Result : uint8_t { kResource, kScore, kLiteral, kGraph, kProperty, kResults };

std::vector<const Node*> members_of(const Node& node) {
  return node.kind == Kind::kCollection ? node.children : std::vector{&node};
}

bool is_iri(const Node& node) { return node.kind == Kind::kIri || node.kind == Kind::kPrefixedName; }

Error bad_search(const Node& node, std::string message) {
  return misuse(node, std::move(message))
      .with_hint(R"(Write (?s ?score ?literal) text:query (property "words" limit "lang:en"), )"
                 "where all but ?s and the words can be left out.");
}

}  // namespace

struct Translator::Search {
  std::vector<ExprPtr> properties;
  ExprPtr words;
  ExprPtr limit;
  ExprPtr language;
};

Translator::Search Translator::read_search(const Node& object, const Solutions& solutions) {
  Search search;
  for (const Node* argument : members_of(object)) {
    const bool is_variable = argument->kind == Kind::kVariable;
    if (!search.words && is_iri(*argument)) {
      const std::string iri = names_.iri(*argument);
      if (iri == RQLSTORE_RDF "nil") break;
      search.properties.push_back(entry_or_constant(Hierarchy::kProperty, iri));
    } else if (!is_variable && argument->kind != Kind::kLiteral) {
      throw bad_search(*argument, "text:query takes properties, then the words, then a limit and options");
    } else if (!search.words && is_variable) {
      const Binding* known = shared(solutions, argument->text);
      const std::optional<Binding> binding = known ? *known : find(solutions, argument->text);
      if (!binding && !request_.allow_unknown_parameters) {
        throw bad_search(*argument, fmt::format("?{} must be a parameter, or be bound before text:query",
                                                utf8::excerpt(argument->text)));
      }
      search.words = binding ? binding->expr : make_expr({.op = Op::kParameter, .text = argument->text});
    } else if (!search.words) {
      search.words = constant(names_.term(*argument));
    } else if (is_variable || xsd::kind_of(decode(names_.term(*argument))) == xsd::kTypedInteger) {
      // For Jena, a negative limit is none.
      if (is_variable || !argument->text.starts_with('-')) search.limit = row_count(argument);
    } else if (argument->text.starts_with("lang:")) {
      search.language = make_constant(TermView::literal(std::string_view(argument->text).substr(5)));
    } else {
      throw bad_search(*argument,
                       fmt::format("text:query has no option \"{}\"", utf8::excerpt(argument->text)));
    }
  }
  if (!search.words) throw bad_search(object, "text:query needs words to search for");
  return search;
}

// A row for each statement that has the words, with a column for each Result.
QueryPtr Translator::search_hits(const Search& search, bool is_scored) {
  std::vector<QueryPtr> branches;
  for (const ExprPtr& given : search.properties.empty() ? std::vector<ExprPtr>(1) : search.properties) {
    const ExprPtr resource = new_variable("resource", Type::resource());
    const ExprPtr property = given ? given : new_variable("property", Type::resource());
    Type type = object_type(property);
    type.kinds = type.is_resource() || type.kinds == 0 ? kinds::kLiteral : type.kinds & kinds::kLiteral;
    const ExprPtr literal = new_variable("literal", type);
    std::vector<ExprPtr> test = {literal, search.words};
    if (search.language) test.push_back(search.language);
    const ExprPtr score =
        is_scored ? make_expr({Op::kWordScore, {xsd::kTypedDouble}, {literal, search.words}}) : unbound();
    const ExprPtr graph =
        context_.graphs.sort == Graphs::Sort::kOne ? context_.graphs.names[0] : unbound(true);
    branches.push_back(make_select({{step::Triple{!given || !shows_hierarchy_, false, context_.graphs, true},
                                     {resource, property, literal}},
                                    filter(make_condition(Op::kHasWords, std::move(test)))},
                                   {resource, score, literal, graph, property}));
  }
  Query all = *make_set(SetOperation::Kind::kUnionAll, branches);
  for (const QueryPtr& branch : branches)
    all.fields[kLiteral].type = either(all.fields[kLiteral].type, branch->fields[kLiteral].type);
  return make_query(std::move(all));
}

void Translator::add_search(Solutions& solutions, const TriplePattern& triple) {
  schema_.require_current_extension("text:query", triple.object.node->offset);
  const std::vector<const Node*> results = members_of(*triple.predicate.node);
  if (results.size() > kResults)
    throw bad_search(*results[kResults], "text:query gives at most five results");
  const Search search = read_search(*triple.object.node, solutions);
  const bool is_scored =
      search.limit || (results.size() > kScore && results[kScore]->kind == Kind::kVariable);

  Step hits{step::Subquery{search_hits(search, is_scored)}};
  const auto give_operands = [this](Step& step) {
    for (const Field& field : step.as<step::Subquery>()->query->fields)
      step.operands.push_back(new_variable(field.name, field.type));
  };
  give_operands(hits);
  if (search.limit) {
    // Ties are broken, so that no index or plan decides which hits there are.
    const std::vector<ExprPtr> columns = hits.operands;
    const Select best{
        {hits},
        columns,
        {{columns[kScore], true}, {columns[kResource]}, {columns[kLiteral]}, {columns[kProperty]}},
        search.limit};
    hits = {step::Subquery{make_query({best, hits.as<step::Subquery>()->query->fields})}};
    give_operands(hits);
  }
  solutions.pattern.push_back(hits);

  if (triple.subject.sort == Slot::Sort::kConstant) {
    solutions.pattern.push_back(
        filter(make_condition(Op::kSameTerm, {hits.operands[kResource], constant(triple.subject.text)})));
  } else {
    bind(solutions, triple.subject.text, {hits.operands[kResource], true, triple.subject.node->offset});
  }
  for (size_t i = kScore; i < results.size(); ++i) {
    if (results[i]->kind == Kind::kBlank) continue;
    if (results[i]->kind != Kind::kVariable)
      throw bad_search(*results[i], "this result of text:query needs a variable");
    bind(solutions, results[i]->text, {hits.operands[i], i != kGraph, results[i]->offset});
  }
}

}  // namespace rqlstore::planner::from_sparql
