#pragma once

#include <deque>

#include "export/notation.h"
#include "export/rdf_writer.h"
#include "export/spooled_triples.h"

namespace rqlstore::exporting {

// Writes a blank node that is used once where it is used, and lists as lists. What can be nested and which
// prefixes are needed is known only at the end, so the triples and then the text wait in spools.
class NestingWriter final : public RdfWriter {
 public:
  NestingWriter(Notation::Factory factory, bool has_graphs, Surroundings surroundings);

  void triple(std::string& out, std::string_view subject, std::string_view predicate, const TermView& object,
              std::string_view graph) override;
  bool finish(std::string& out) override;

 private:
  using Triple = SpooledTriples::Triple;
  using Blank = SpooledTriples::Blank;

  void note_scheme(std::string_view iri);
  // Returns the offset after it.
  uint64_t write_graph(uint64_t start);
  void write_node(uint64_t start, bool has_name, size_t depth);
  void write_with_deferred(uint64_t start, Blank* blank);
  void write_value(const TermView& term, size_t depth, bool is_in_list);
  bool is_list(Blank* head);
  bool read_cell(const Blank* cell, Triple& first, Triple& rest);
  void read(uint64_t offset, Triple& triple);

  Notation::Factory factory_;
  bool has_graphs_;
  Surroundings surroundings_;
  std::set<std::string> schemes_;
  SpooledTriples triples_;
  std::unique_ptr<Notation> notation_;
  // Nodes that lie too deep to be nested, and follow the one that is being written.
  std::deque<Blank*> deferred_;
  std::string pending_;
  Spool text_;
  uint64_t sent_ = 0;
};

}  // namespace rqlstore::exporting
