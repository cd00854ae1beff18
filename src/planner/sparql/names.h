#pragma once

#include <map>
#include <optional>
#include <string>

#include "parser/sparql/syntax.h"
#include "planner/catalog.h"

#define RQLSTORE_JENA_TEXT "http://jena.apache.org/text#"
#define RQLSTORE_SESAME "http://www.openrdf.org/schema/sesame#"

namespace rqlstore::planner::from_sparql {

using sparql::Kind;
using sparql::Node;

// The base and the prefixes that a request has declared so far.
struct Prologue {
  std::string base;
  std::map<std::string, std::string, std::less<>> prefixes;
};

// Reads IRIs and literals. A prefix that the request does not declare is the store's, or a built-in one.
class Names {
 public:
  Names(Prologue& prologue, Catalog& catalog) : prologue_(prologue), catalog_(catalog) {}

  // Returns whether the node was a declaration.
  bool declare(const Node& node);

  const std::string& base();
  std::optional<std::string> namespace_of(const std::string& prefix);
  std::string iri(const Node& node);
  // The stored form of an IRI or a literal.
  std::string term(const Node& node);

  // Counts text that a request gets without writing it, as by a prefix or a ";". Throws once that is too
  // much.
  void count_expansion(size_t bytes, int offset);

 private:
  std::string resolved(const Node& reference) const;

  Prologue& prologue_;
  Catalog& catalog_;
  size_t expanded_bytes_ = 0;
};

// For what the grammar allows and the specification's notes to it forbid.
Error misuse(const Node& node, std::string message);

}  // namespace rqlstore::planner::from_sparql
