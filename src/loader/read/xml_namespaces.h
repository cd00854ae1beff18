#pragma once

#include <forward_list>
#include <string>
#include <unordered_map>
#include <vector>

#include "loader/read/xml_parser.h"

namespace rqlstore::read {

// The prefixes in scope. Xerces could keep them, but is slower at it and has no way to tolerate a fault.
class XmlNamespaces {
 public:
  explicit XmlNamespaces(Document& document);

  // Returns the name as it is bound: that of a draft of RDF is replaced.
  std::string_view declare(std::string_view prefix, std::string name, size_t depth);
  // Ends the declarations of the element at this depth.
  void leave(size_t depth);
  // Fills in the parts of a name from its qualified form.
  void resolve(XmlName& name, bool is_attribute);

 private:
  struct Hash {
    using is_transparent = void;
    size_t operator()(std::string_view text) const { return std::hash<std::string_view>()(text); }
  };
  using Bindings = std::forward_list<std::string>;  // the innermost first

  Document& document_;
  size_t counted_bytes_ = 0;
  std::unordered_map<std::string, Bindings, Hash, std::equal_to<>> bindings_;
  std::vector<std::pair<size_t, std::string>> declared_;  // depth and prefix
};

}  // namespace rqlstore::read
