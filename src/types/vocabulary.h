#pragma once

#include <string_view>

#define RQLSTORE_RDF "http://www.w3.org/1999/02/22-rdf-syntax-ns#"
#define RQLSTORE_RDFS "http://www.w3.org/2000/01/rdf-schema#"
#define RQLSTORE_OWL "http://www.w3.org/2002/07/owl#"
#define RQLSTORE_DAML "http://www.daml.org/2001/03/daml+oil#"
#define RQLSTORE_XSD "http://www.w3.org/2001/XMLSchema#"

namespace rqlstore::vocabulary {

inline constexpr std::string_view kRdf = RQLSTORE_RDF;
inline constexpr std::string_view kRdfs = RQLSTORE_RDFS;
inline constexpr std::string_view kOwl = RQLSTORE_OWL;
inline constexpr std::string_view kXsd = RQLSTORE_XSD;

inline constexpr std::string_view kType = RQLSTORE_RDF "type";
inline constexpr std::string_view kProperty = RQLSTORE_RDF "Property";
inline constexpr std::string_view kLangString = RQLSTORE_RDF "langString";
inline constexpr std::string_view kClass = RQLSTORE_RDFS "Class";
inline constexpr std::string_view kResource = RQLSTORE_RDFS "Resource";
inline constexpr std::string_view kLiteral = RQLSTORE_RDFS "Literal";
inline constexpr std::string_view kDatatype = RQLSTORE_RDFS "Datatype";
inline constexpr std::string_view kSubClassOf = RQLSTORE_RDFS "subClassOf";
inline constexpr std::string_view kSubPropertyOf = RQLSTORE_RDFS "subPropertyOf";
inline constexpr std::string_view kDomain = RQLSTORE_RDFS "domain";
inline constexpr std::string_view kRange = RQLSTORE_RDFS "range";
inline constexpr std::string_view kString = RQLSTORE_XSD "string";

// Whether the URI belongs to RDF, RDFS, OWL or XSD.
bool is_builtin(std::string_view uri);

// Whether the URI is an XSD type, or one of the literal types of RDF, RDFS and OWL.
bool is_literal_type(std::string_view uri);

// Whether a built-in class of this local name makes its instances classes or properties.
bool is_metaclass_name(std::string_view name);
// What follows the last '#', else the last '/', else the last ':'. Empty for a blank node.
std::string_view local_name(std::string_view uri);

}  // namespace rqlstore::vocabulary
