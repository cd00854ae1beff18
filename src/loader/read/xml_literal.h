#pragma once

#include <map>
#include <string>
#include <vector>

#include "loader/read/xml_parser.h"

namespace rqlstore::read {

// Writes the content of a parseType="Literal" element as Exclusive Canonical XML.
class XmlLiteral {
 public:
  // Whether an element of the content is open.
  bool is_inside_element() const { return !open_.empty(); }
  void start_element(std::string& out, const XmlName& name, std::span<XmlAttribute> attributes);
  void end_element(std::string& out);

 private:
  struct Element {
    std::string name;
    std::vector<std::string> prefixes;  // those it declares
  };

  std::vector<Element> open_;
  std::map<std::string, std::vector<std::string>> namespaces_;  // as written out, the innermost last
};

}  // namespace rqlstore::read
