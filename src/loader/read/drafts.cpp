#include "loader/read/drafts.h"

#include <algorithm>

#include "types/vocabulary.h"

namespace rqlstore::read {
namespace {

constexpr std::string_view kRdfTerms[] = {"type",   "Property", "Statement", "subject", "predicate",
                                          "object", "value",    "Bag",       "Seq",     "Alt"};
constexpr std::string_view kRdfsTerms[] = {"Resource",
                                           "Class",
                                           "Literal",
                                           "Container",
                                           "ContainerMembershipProperty",
                                           "ConstraintResource",
                                           "ConstraintProperty",
                                           "subClassOf",
                                           "subPropertyOf",
                                           "domain",
                                           "range",
                                           "label",
                                           "comment",
                                           "seeAlso",
                                           "isDefinedBy"};

template <size_t Size>
bool is_among(const std::string_view (&terms)[Size], std::string_view name) {
  return std::find(terms, terms + Size, name) != terms + Size;
}

}  // namespace

// The drafts are many, and all named like TR/1999/PR-rdf-schema-19990303# or TR/WD-rdf-syntax#.
std::string_view modern_namespace(std::string_view name) {
  if (!may_be_draft(name) || !name.ends_with('#')) return {};
  if (name.find("-rdf-schema") != std::string_view::npos) return vocabulary::kRdfs;
  return name.find("-rdf-syntax") != std::string_view::npos ? vocabulary::kRdf : std::string_view();
}

bool modern_name(std::string_view iri, std::string& out) {
  const size_t split = iri.find('#') + 1;
  const std::string_view local = iri.substr(split);
  // Any other fragment is a link to a section of the report.
  if (modern_namespace(iri.substr(0, split)).empty()) return false;
  const bool is_rdf = is_among(kRdfTerms, local);
  if (!is_rdf && !is_among(kRdfsTerms, local)) return false;
  out.assign(is_rdf ? vocabulary::kRdf : vocabulary::kRdfs).append(local);
  return true;
}

}  // namespace rqlstore::read
