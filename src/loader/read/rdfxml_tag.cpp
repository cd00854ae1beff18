#include "loader/read/rdfxml_tag.h"

#include <fmt/core.h>

#include <algorithm>

#include "types/ascii.h"
#include "types/vocabulary.h"
#include "types/xml_text.h"

namespace rqlstore::read {
namespace {

constexpr std::pair<std::string_view, Syntax> kSyntaxNames[] = {{"about", Syntax::kAbout},
                                                                {"resource", Syntax::kResource},
                                                                {"Description", Syntax::kDescription},
                                                                {"datatype", Syntax::kDatatype},
                                                                {"ID", Syntax::kId},
                                                                {"nodeID", Syntax::kNodeId},
                                                                {"li", Syntax::kLi},
                                                                {"parseType", Syntax::kParseType},
                                                                {"RDF", Syntax::kRdf},
                                                                {"bagID", Syntax::kWithdrawn},
                                                                {"aboutEach", Syntax::kWithdrawn},
                                                                {"aboutEachPrefix", Syntax::kWithdrawn}};

Syntax syntax_of_local(std::string_view local) {
  for (const auto& [name, syntax] : kSyntaxNames) {
    if (name == local) return syntax;
  }
  return Syntax::kOrdinary;
}

bool is_reserved_by_xml(const XmlName& name) {
  return (name.qualified[0] | 0x20) == 'x' && ascii::lower(name.qualified.substr(0, 3)) == "xml";
}

}  // namespace

Syntax syntax_of(const XmlName& name) {
  if (name.space == vocabulary::kRdf) return syntax_of_local(name.local);
  if (name.space != xml::kNamespace) return Syntax::kOrdinary;
  return name.local == "base" ? Syntax::kBase : name.local == "lang" ? Syntax::kLanguage : Syntax::kOrdinary;
}

void RdfXmlTag::read(const XmlName& element, std::span<XmlAttribute> attributes, bool is_wrapper) {
  std::fill(std::begin(syntax_), std::end(syntax_), nullptr);
  properties_.clear();
  for (XmlAttribute& attribute : attributes) {
    XmlName& name = attribute.name;
    const bool is_reserved = is_reserved_by_xml(name);
    if (is_wrapper && !is_reserved) continue;
    if (name.prefix.empty() && !is_reserved) qualify(name, element);
    const Syntax syntax = syntax_of(name);
    if (syntax == Syntax::kOrdinary) {
      if (!is_reserved) properties_.push_back(&attribute);
    } else if (syntax < Syntax::kRdf) {
      if (std::exchange(syntax_[static_cast<size_t>(syntax)], &attribute) != nullptr)
        document_.fail(fmt::format("attribute {} is given twice", name.local));
    } else if (name.local == "bagID") {
      document_.tolerate("rdf:bagID was withdrawn from RDF",
                         "the statements are read, but no bag is made of them");
    } else {
      document_.fail(fmt::format(fmt::runtime(syntax == Syntax::kWithdrawn ? "rdf:{} was withdrawn from RDF"
                                                                           : "rdf:{} cannot be an attribute"),
                                 name.local));
    }
  }
}

// The first RDF specification put an attribute without a prefix in its element's namespace.
void RdfXmlTag::qualify(XmlName& name, const XmlName& element) const {
  const bool is_rdf = syntax_of_local(name.local) != Syntax::kOrdinary || name.local == "type";
  name.space = is_rdf ? vocabulary::kRdf : element.space;
  const std::string problem = fmt::format("attribute {} has no prefix", in_quotes(name.local));
  if (name.space.empty()) document_.fail(problem);
  // The grammar still allows these five, for the sake of old documents.
  const bool is_allowed = name.local == "about" || name.local == "ID" || name.local == "resource" ||
                          name.local == "parseType" || name.local == "type";
  if (is_allowed && document_.is_strict()) return;
  document_.tolerate(
      problem, is_rdf ? fmt::format("it is read as rdf:{}", name.local) : "it takes its element's namespace");
}

void RdfXmlTag::forbid(std::initializer_list<Syntax> attributes, std::string_view place) const {
  for (const Syntax syntax : attributes) {
    if (const XmlAttribute* found = syntax_[static_cast<size_t>(syntax)])
      document_.fail(fmt::format("rdf:{} is not allowed {}", found->name.local, place));
  }
}

}  // namespace rqlstore::read
