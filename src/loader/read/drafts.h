#pragma once

#include <string>
#include <string_view>

// The namespaces that RDF and RDFS had before they became standards.
namespace rqlstore::read {

inline bool may_be_draft(std::string_view iri) {
  constexpr std::string_view kReports = "http://www.w3.org/TR/";
  return iri.size() > kReports.size() && iri[kReports.size() - 2] == 'R' && iri.starts_with(kReports);
}

// The standard namespace that took the place of a draft's, or empty.
std::string_view modern_namespace(std::string_view name);

// If the IRI is a term of a draft's vocabulary, sets `out` to today's name for it.
bool modern_name(std::string_view iri, std::string& out);

}  // namespace rqlstore::read
