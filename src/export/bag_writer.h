#pragma once

#include <string>
#include <vector>

#include "types/term.h"

namespace rqlstore::exporting {

// Writes an RQL result as RDF/XML: containers within containers, the outermost a Bag.
class BagWriter {
 public:
  BagWriter();

  void begin_bag() { begin("rdf:Bag"); }
  void begin_seq() { begin("rdf:Seq"); }
  void end();
  // Throws Error if XML cannot hold the term.
  void term(const TermView& term);
  // Leaves a gap in the numbering.
  void unbound();

  size_t size() const { return out_.size(); }
  std::string finish();

 private:
  struct Container {
    const char* element;
    std::string member_element;  // that it stands in
    size_t members = 0;
    bool has_gap = false;
  };
  void begin(const char* element);
  std::string next_member_element();
  std::string& indented(size_t extra = 0);

  std::string out_;
  std::vector<Container> open_;
};

}  // namespace rqlstore::exporting
