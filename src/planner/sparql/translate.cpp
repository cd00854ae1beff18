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
  return from_sparql::Translator(request, schema, names).translate_query(*tree.root->children.back());
}

}  // namespace

Translation translate_sparql(const Request& request, Catalog& catalog) {
  return translate_tree(sparql::parse_query(request.query), request, catalog);
}

Translation translate_rdql(const Request& request, Catalog& catalog) {
  return translate_tree(rdql::parse(request.query), request, catalog);
}

}  // namespace rqlstore::planner
