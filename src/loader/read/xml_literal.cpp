#include "loader/read/xml_literal.h"

#include <algorithm>
#include <tuple>

#include "types/xml_text.h"

namespace rqlstore::read {

void XmlLiteral::start_element(std::string& out, const XmlName& name, std::span<XmlAttribute> attributes) {
  std::map<std::string, std::string_view> used{{std::string(name.prefix), name.space}};
  std::vector<const XmlAttribute*> sorted;
  for (const XmlAttribute& attribute : attributes) {
    sorted.push_back(&attribute);
    if (!attribute.name.prefix.empty()) used.emplace(attribute.name.prefix, attribute.name.space);
  }
  std::sort(sorted.begin(), sorted.end(), [](const XmlAttribute* left, const XmlAttribute* right) {
    return std::tie(left->name.space, left->name.local) < std::tie(right->name.space, right->name.local);
  });

  Element& element = open_.emplace_back(Element{name.qualified, {}});
  out.append("<").append(name.qualified);
  for (const auto& [prefix, space] : used) {
    std::vector<std::string>& written = namespaces_[prefix];
    if (prefix == "xml" || space == (written.empty() ? std::string_view() : written.back())) continue;
    written.emplace_back(space);
    element.prefixes.push_back(prefix);
    xml::append_attribute(out, prefix.empty() ? "xmlns" : "xmlns:" + prefix, space);
  }
  for (const XmlAttribute* attribute : sorted)
    xml::append_attribute(out, attribute->name.qualified, attribute->value);
  out += '>';
}

void XmlLiteral::end_element(std::string& out) {
  out.append("</").append(open_.back().name).append(">");
  for (const std::string& prefix : open_.back().prefixes) namespaces_[prefix].pop_back();
  open_.pop_back();
}

}  // namespace rqlstore::read
