#include "planner/sparql/names.h"

#include <fmt/core.h>

#include "parser/limits.h"
#include "types/iri.h"
#include "types/term_syntax.h"
#include "types/utf8.h"

namespace rqlstore::planner::from_sparql {

bool Names::declare(const Node& node) {
  if (node.kind != Kind::kBase && node.kind != Kind::kPrefix) return false;
  std::string iri = resolved(node[0]);
  count_expansion(iri.size(), node.offset);
  (node.kind == Kind::kBase ? prologue_.base : prologue_.prefixes[node.text]) = std::move(iri);
  return true;
}

// Without an absolute base a reference stays as it is written, as it does in a load.
std::string Names::resolved(const Node& reference) const {
  return has_scheme(prologue_.base) ? iri::resolve(reference.text, prologue_.base) : reference.text;
}

std::optional<std::string> Names::namespace_of(const std::string& prefix) {
  if (const auto declared = prologue_.prefixes.find(prefix); declared != prologue_.prefixes.end())
    return declared->second;
  std::optional<std::string> uri = catalog_.namespace_or_standard(prefix);
  if (!uri && prefix == "text") uri = RQLSTORE_JENA_TEXT;
  if (!uri && prefix == "sesame") uri = RQLSTORE_SESAME;
  if (uri) prologue_.prefixes[prefix] = *uri;
  return uri;
}

std::string Names::iri(const Node& node) {
  std::string text = node.kind == Kind::kPrefixedName ? "" : resolved(node);
  if (node.kind == Kind::kPrefixedName) {
    const auto uri = namespace_of(node.qualifier);
    if (!uri) {
      throw misuse(node, fmt::format("prefix \"{}\" is not declared", utf8::excerpt(node.qualifier)))
          .with_hint("Declare it in the query, or load a document that does.");
    }
    text = *uri + node.text;
  } else if (const size_t colon = node.text.find(':');
             node.kind == Kind::kIriOrName && colon != std::string::npos && node.text[colon + 1] != '/') {
    if (const auto uri = namespace_of(node.text.substr(0, colon))) text = *uri + node.text.substr(colon + 1);
  }
  count_expansion(text.size(), node.offset);
  // No term is empty, and "#" too refers to the document itself.
  if (text.empty()) return "#";
  if (text.starts_with("_:")) throw misuse(node, "an IRI cannot start with \"_:\"");
  return text;
}

const std::string& Names::base() {
  count_expansion(prologue_.base.size(), -1);
  return prologue_.base;
}

void Names::count_expansion(size_t bytes, int offset) {
  constexpr size_t kMostBytes = limits::kSqlBytes * 2;
  if ((expanded_bytes_ += bytes) <= kMostBytes) return;
  throw Error(
      sqlstate::kProgramLimitExceeded,
      fmt::format("query takes more than {} MB with its names and triples written out", kMostBytes >> 20))
      .at(offset);
}

std::string Names::term(const Node& node) {
  if (node.kind != Kind::kLiteral) return iri(node);
  return encode(TermView::literal(node.text, node.children.empty() ? "" : iri(node[0]), node.qualifier));
}

Error misuse(const Node& node, std::string message) {
  return Error(sqlstate::kSyntaxError, std::move(message)).at(node.offset);
}

}  // namespace rqlstore::planner::from_sparql
