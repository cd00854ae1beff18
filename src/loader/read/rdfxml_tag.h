#pragma once

#include <string>
#include <vector>

#include "loader/read/xml_parser.h"

namespace rqlstore::read {

// What a name means to the syntax of RDF/XML. The first eight are attributes.
enum class Syntax : uint8_t {
  kId,
  kAbout,
  kNodeId,
  kResource,
  kDatatype,
  kParseType,
  kBase,
  kLanguage,
  kRdf,
  kDescription,
  kLi,
  kWithdrawn,
  kOrdinary,
};

Syntax syntax_of(const XmlName& name);

// A start tag's attributes, sorted by what they mean.
class RdfXmlTag {
 public:
  explicit RdfXmlTag(Document& document) : document_(document) {}

  // Of an element around the RDF, only xml:base and xml:lang are read.
  void read(const XmlName& element, std::span<XmlAttribute> attributes, bool is_wrapper);

  // Null if the attribute is absent.
  std::string* operator[](Syntax attribute) const {
    XmlAttribute* found = syntax_[static_cast<size_t>(attribute)];
    return found == nullptr ? nullptr : &found->value;
  }
  const std::vector<XmlAttribute*>& properties() const { return properties_; }

  // Fails if one of these is present. `place` completes "... is not allowed".
  void forbid(std::initializer_list<Syntax> attributes, std::string_view place) const;

 private:
  void qualify(XmlName& name, const XmlName& element) const;

  Document& document_;
  XmlAttribute* syntax_[static_cast<size_t>(Syntax::kRdf)] = {};
  std::vector<XmlAttribute*> properties_;
};

}  // namespace rqlstore::read
