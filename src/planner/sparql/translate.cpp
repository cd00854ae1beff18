// RDQL's parser gives the tree of a SPARQL query, so the two differ in nothing else.
#include "parser/rdql/parse.h"
#include "parser/sparql/parse.h"
#include "planner/sparql/parameters.h"
#include "planner/sparql/translator.h"

namespace rqlstore::planner {
namespace {

Translation translate_tree(const sparql::Tree& tree, const Request& request, Catalog& catalog) {
  from_sparql::check_parameters(tree, request);
  from_sparql::Prologue prologue{request.protocol.base, {}};
  from_sparql::Names names(prologue, catalog);
  for (const sparql::Node* part : tree.root->children) names.declare(*part);
  Schema schema(catalog);
  from_sparql::Translator translator(request, schema, names, &tree);
  return translator.translate_query(*tree.root->children.back());
}

}  // namespace

Translation translate_sparql(const Request& request, Catalog& catalog) {
  return translate_tree(sparql::parse_query(request.query), request, catalog);
}

Translation translate_rdql(const Request& request, Catalog& catalog) {
  return translate_tree(rdql::parse(request.query), request, catalog);
}

Translation translate_rdql_matches(const Request& request, Catalog& catalog) {
  using sparql::Kind;
  sparql::Tree tree = rdql::parse(request.query);
  // The tree is our own.
  const auto changeable = [](const sparql::Node& node) -> sparql::Node& {
    return const_cast<sparql::Node&>(node);
  };
  // These stand for what a bare number has matched. In a template they would be new nodes.
  for (const sparql::Node& node : tree.nodes()) {
    if (node.kind != Kind::kBlank) continue;
    changeable(node).kind = Kind::kVariable;
    changeable(node).text.insert(0, "-");
  }
  sparql::Node& query = changeable(*tree.root->children.back());
  sparql::Node* triples = tree.add(Kind::kGroup, query.offset);
  for (const sparql::Node* element : query[sparql::kWhere].children) {
    if (element->kind == Kind::kTriples) tree.append(triples, element);
  }
  query.text = "construct";
  query.children[sparql::kResult] = triples;
  return translate_tree(tree, request, catalog);
}

}  // namespace rqlstore::planner
