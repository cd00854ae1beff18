#include "export/nesting_writer.h"

#include <utility>
#include <vector>

#include "types/standard_names.h"

namespace rqlstore::exporting {

namespace {

// Deeper ones are hard to read, and overflow the stacks of some parsers.
constexpr size_t kDeepestNesting = 16;
constexpr std::string_view kNil = RQLSTORE_RDF "nil";
constexpr uint64_t kNowhere = SpooledTriples::kNowhere;

}  // namespace

NestingWriter::NestingWriter(Notation::Factory factory, bool has_graphs, Surroundings surroundings)
    : factory_(factory),
      has_graphs_(has_graphs),
      surroundings_(std::move(surroundings)),
      triples_(surroundings_.open_scratch),
      text_(surroundings_.open_scratch) {
  for (const auto& [prefix, uri] : surroundings_.namespaces) note_scheme(uri);
}

void NestingWriter::note_scheme(std::string_view iri) {
  const size_t colon = iri.find(':');
  if (colon == std::string_view::npos || iri.substr(colon).starts_with("://")) return;
  const std::string scheme(iri.substr(0, colon));
  if (surroundings_.namespaces.contains(scheme) || !vocabulary::namespace_of_prefix(scheme).empty())
    schemes_.insert(scheme);
}

void NestingWriter::triple(std::string& /*out*/, std::string_view subject, std::string_view predicate,
                           const TermView& object, std::string_view graph) {
  for (const std::string_view iri :
       {subject, predicate, object.is_literal() ? object.datatype : object.text, graph})
    note_scheme(iri);
  triples_.add(subject, predicate, object, has_graphs_ ? graph : "");
}

bool NestingWriter::finish(std::string& out) {
  if (!notation_) {
    notation_ = factory_({surroundings_.namespaces, schemes_, pending_});
    for (uint64_t offset = 0; offset < triples_.end();) offset = write_graph(offset);
    out += notation_->end();
    text_.append(std::exchange(pending_, {}));
  }
  const std::string_view piece = text_.piece_at(sent_);
  out += piece;
  return (sent_ += piece.size()) < text_.size();
}

void NestingWriter::read(uint64_t offset, Triple& triple) {
  surroundings_.keep_alive();
  text_.append(pending_);
  pending_.clear();
  triples_.read(offset, triple);
}

// The second round finds only the nodes that nothing but a cycle leads to.
uint64_t NestingWriter::write_graph(uint64_t start) {
  Triple triple;
  read(start, triple);
  const std::string graph = triple.graph;
  if (!graph.empty()) notation_->begin_graph(graph);
  uint64_t offset = start;
  for (const bool is_second : {false, true}) {
    for (offset = std::exchange(start, kNowhere); offset < triples_.end(); offset = triple.next) {
      read(offset, triple);
      if (!triple.starts_description) continue;
      if (triple.graph != graph) break;
      Blank* blank = triples_.find(triple.subject);
      const bool waits = blank != nullptr && blank->is_nested();
      if (waits && start == kNowhere) start = offset;
      if (is_second ? waits && !blank->is_written : !waits) write_with_deferred(offset, blank);
    }
    if (start == kNowhere) break;
  }
  if (!graph.empty()) notation_->end_graph();
  return offset;
}

void NestingWriter::write_with_deferred(uint64_t start, Blank* blank) {
  if (blank != nullptr && blank->is_nested()) blank->is_written = true;
  write_node(start, blank == nullptr || blank->uses > 0 || blank->needs_label, 0);
  for (; !deferred_.empty(); deferred_.pop_front()) write_node(deferred_.front()->description, true, 0);
}

void NestingWriter::write_node(uint64_t start, bool has_name, size_t depth) {
  Triple triple;
  Triple next;
  read(start, triple);
  const std::string subject = triple.subject;
  bool is_type_written =
      notation_->begin_node(has_name ? subject : "", triple.names_class() ? triple.object().text : "");
  for (bool is_last = false; !is_last; std::swap(triple, next)) {
    read(triple.next, next);
    is_last = next.starts_description;
    notation_->check(subject, triple.predicate, triple.object());
    if (triple.starts_property)
      notation_->begin_property(triple.predicate, !next.starts_property, triple.names_class());
    if (!std::exchange(is_type_written, false))
      triple.names_class() ? notation_->term(triple.object())
                           : write_value(triple.object(), depth + 1, false);
    if (next.starts_property) notation_->end_property();
  }
  notation_->end_node();
}

void NestingWriter::write_value(const TermView& term, size_t depth, bool is_in_list) {
  Blank* blank = term.is_literal() ? nullptr : triples_.find(term.text);
  const bool may_be_list = !is_in_list || notation_->has_literals_in_lists();
  if (term.kind == TermKind::kIri && term.text == kNil && may_be_list) {
    notation_->begin_list();
    return notation_->end_list();
  }
  if (blank == nullptr || !blank->is_nested() || blank->is_written) return notation_->term(term);
  if (depth <= kDeepestNesting && may_be_list && is_list(blank)) {
    notation_->begin_list();
    for (Triple first, rest; blank != nullptr; blank = triples_.find(rest.object().text)) {
      read_cell(blank, first, rest);
      blank->is_written = true;
      notation_->check(first.subject, first.predicate, first.object());
      write_value(first.object(), depth + 1, true);
    }
    return notation_->end_list();
  }
  blank->is_written = true;
  if (blank->description == kNowhere) {
    notation_->begin_node({}, {});
    notation_->end_node();
  } else if (depth <= kDeepestNesting) {
    write_node(blank->description, false, depth);
  } else {
    deferred_.push_back(blank);
    notation_->term(term);
  }
}

// False unless it is an unwritten node with just one rdf:first and one rdf:rest.
bool NestingWriter::read_cell(const Blank* cell, Triple& first, Triple& rest) {
  if (cell == nullptr || !cell->is_nested() || cell->is_written || cell->is_no_list ||
      cell->description == kNowhere)
    return false;
  read(cell->description, first);
  if (first.predicate != RQLSTORE_RDF "first") return false;
  read(first.next, rest);
  if (rest.starts_description || rest.predicate != RQLSTORE_RDF "rest" || rest.object().is_literal())
    return false;
  Triple after;
  read(rest.next, after);
  return after.starts_description && (!first.object().is_literal() || notation_->has_literals_in_lists());
}

// The cells of what is none are marked, so that a long chain is not followed from each of them.
bool NestingWriter::is_list(Blank* head) {
  std::vector<Blank*> cells;
  Triple first;
  Triple rest;
  for (Blank* cell = head; read_cell(cell, first, rest); cell = triples_.find(rest.object().text)) {
    if (rest.object().text == kNil) return true;
    cells.push_back(cell);
  }
  for (Blank* cell : cells) cell->is_no_list = true;
  return false;
}

}  // namespace rqlstore::exporting
