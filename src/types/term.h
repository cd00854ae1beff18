#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace rqlstore {

// A resource's number in a store's dictionary. Always positive.
using Id = int64_t;

enum class TermKind : uint8_t { kIri, kBlank, kLiteral };

// An RDF term over UTF-8 text that someone else owns. Only a lexical form may contain U+0000.
struct TermView {
  TermKind kind = TermKind::kIri;
  std::string_view text;      // the IRI, the blank node's label with its "_:", or the lexical form
  std::string_view datatype;  // empty unless one was written
  std::string_view language;

  static TermView resource(std::string_view text) {
    return {text.starts_with("_:") ? TermKind::kBlank : TermKind::kIri, text, {}, {}};
  }
  static TermView literal(std::string_view text, std::string_view datatype = {},
                          std::string_view language = {}) {
    return {TermKind::kLiteral, text, datatype, language};
  }
  bool is_literal() const { return kind == TermKind::kLiteral; }
  // As RDF 1.1 has it, where every literal has one.
  std::string_view effective_datatype() const;
};

// The stored form, shared by rdf_uri, rdf_literal and rdf_term. A resource is just its text.
void append_encoded(std::string& out, const TermView& term);
std::string encode(const TermView& term);
TermView decode(std::string_view encoded);
// Whether decode() can take it.
bool is_stored_form(std::string_view bytes);

// Term identity. As in RDF 1.1, language tags ignore case and "a" is "a"^^xsd:string.
// The order is total: resources before literals, then by code point.
int compare_terms(const TermView& left, const TermView& right);
uint64_t hash_term(const TermView& term, uint64_t seed = 0);

}  // namespace rqlstore
