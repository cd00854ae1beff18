#pragma once

#include <map>
#include <memory>
#include <set>
#include <string>

#include "types/term.h"

namespace rqlstore::exporting {

// How one format spells nested descriptions. A node has properties, and a property or a list has values:
// terms, nodes and lists.
class Notation {
 public:
  struct Start {
    const std::map<std::string, std::string>& namespaces;
    // Of the document's IRIs, as far as they are prefixes too.
    const std::set<std::string>& schemes;
    // What is written is appended to this, which may be emptied at any time.
    std::string& out;
  };
  using Factory = std::unique_ptr<Notation> (*)(const Start&);

  virtual ~Notation() = default;

  // Throws Error if the format cannot express it.
  virtual void check(std::string_view /*subject*/, std::string_view /*predicate*/,
                     const TermView& /*object*/) const {}
  virtual bool has_literals_in_lists() const { return true; }

  virtual void begin_graph(std::string_view /*name*/) {}
  virtual void end_graph() {}
  // A node that needs no label has no name. Returns whether it has written `type`, which may be empty, as
  // well.
  virtual bool begin_node(std::string_view name, std::string_view type) = 0;
  virtual void end_node() = 0;
  // If `names_classes`, it is rdf:type and all its values are IRIs.
  virtual void begin_property(std::string_view predicate, bool has_several, bool names_classes) = 0;
  virtual void end_property() = 0;
  virtual void begin_list() = 0;
  virtual void end_list() = 0;
  virtual void term(const TermView& term) = 0;
  // Ends the document, and returns what goes before all that was written.
  virtual std::string end() = 0;
};

std::unique_ptr<Notation> new_turtle(const Notation::Start& start);
std::unique_ptr<Notation> new_rdfxml(const Notation::Start& start);
std::unique_ptr<Notation> new_json_ld(const Notation::Start& start);

}  // namespace rqlstore::exporting
