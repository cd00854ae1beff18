#pragma once

#include <map>
#include <optional>
#include <set>
#include <string>
#include <string_view>

#include "types/term.h"

// How the RDF writers spell resources.
namespace rqlstore::exporting {

// A blank node's label, without "_:", in a form that every format accepts. Different labels stay different.
std::string portable_label(std::string_view blank_node);

// N-Triples syntax, with a portable label.
void append_full_term(std::string& out, const TermView& term);

// Whether it is a boolean or an integer that Turtle and JSON can write without quotes.
bool can_be_bare(const TermView& literal);

// Where the longest XML name starts that the IRI ends with, or npos if there is none.
size_t xml_name_start(std::string_view iri);

// The prefixes of a document: rdf, rdfs, owl, xsd and those given, if its syntax allows them and they are not
// taken.
class Prefixes {
 public:
  enum class Syntax : uint8_t { kTurtle, kXml, kJsonLd };

  Prefixes(const std::map<std::string, std::string>& namespaces, Syntax syntax,
           std::set<std::string> taken = {});

  // Those that names have been written with.
  const std::map<std::string, std::string>& used() const { return used_; }
  // Appends "prefix:local" under the longest namespace that allows it. False if none does.
  bool append_name(std::string& out, std::string_view iri);
  // Turtle's shortest form for the term.
  void append_term(std::string& out, const TermView& term);

 private:
  void add(const std::string& prefix, std::string_view uri);

  Syntax syntax_;
  std::set<std::string> taken_;
  std::map<std::string, std::string, std::less<>> by_uri_;
  std::map<std::string, std::string> used_;
  size_t longest_uri_ = 0;
};

}  // namespace rqlstore::exporting
