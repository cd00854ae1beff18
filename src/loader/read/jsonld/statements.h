#pragma once

#include "loader/read/jsonld/expansion.h"
#include "loader/read/turtle_terms.h"

namespace rqlstore::read::jsonld {

// Turns JSON-LD into statements, as section 8.1 does, but with no map of all nodes.
class Statements {
 public:
  Statements(Document& document, ContextProcessor& contexts) : document_(document), contexts_(contexts) {}

  // Takes a whole document, or an item of one that is an array. Documents with different `scope` share no
  // blank nodes.
  void read(const ContextPtr& context, const Json& json, bool is_item, uint64_t scope);

 private:
  // Absent if the graph has no valid name, and empty for the default one.
  using Graph = std::optional<std::string_view>;

  void read_top(const ContextPtr& context, const Json& json, Graph graph, bool is_document);
  void read_graph(const Item& item, Graph graph);
  // These give the name that others refer to it by, which is empty if it has no valid one.
  std::string node(const Item& item, Graph graph);
  std::string list(const Item& item, Graph graph);
  void link(const std::string& subject, std::string_view predicate, const Item& object, Graph graph);
  bool literal(const Item& item, OwnedTerm& out);
  std::string checked(std::string name);
  void emit(std::string_view subject, std::string_view predicate, const TermView& object, Graph graph);

  Document& document_;
  ContextProcessor& contexts_;
  std::set<std::string> dropped_keys_;
  uint64_t scope_ = 0;
  Position place_;
  const Document::Locating locating_{document_, [this] { return place_; }};
};

}  // namespace rqlstore::read::jsonld
