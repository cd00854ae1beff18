#include "types/vocabulary.h"

namespace rqlstore::vocabulary {

bool is_builtin(std::string_view uri) {
  return uri.starts_with(kRdf) || uri.starts_with(kRdfs) || uri.starts_with(kOwl) || uri.starts_with(kXsd);
}

bool is_literal_type(std::string_view uri) {
  return uri.starts_with(kXsd) || uri == kLiteral || uri == kLangString || uri == RQLSTORE_RDF "XMLLiteral" ||
         uri == RQLSTORE_RDF "HTML" || uri == RQLSTORE_RDF "JSON" || uri == RQLSTORE_RDF "PlainLiteral" ||
         uri == RQLSTORE_OWL "real" || uri == RQLSTORE_OWL "rational";
}

std::string_view local_name(std::string_view uri) {
  if (uri.starts_with("_:")) return {};
  for (char separator : {'#', '/', ':'}) {
    if (size_t at = uri.rfind(separator); at != std::string_view::npos) return uri.substr(at + 1);
  }
  return uri;
}

bool is_metaclass_name(std::string_view name) {
  // rdf:Property, owl:ObjectProperty and so on, but not owl:onProperty.
  const bool is_capitalised = !name.empty() && name[0] >= 'A' && name[0] <= 'Z';
  return name == "Class" || name == "DeprecatedClass" || name == "Datatype" ||
         (is_capitalised && name.ends_with("Property"));
}

}  // namespace rqlstore::vocabulary
