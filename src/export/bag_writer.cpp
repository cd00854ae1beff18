#include "export/bag_writer.h"

#include <fmt/core.h>

#include "export/rdfxml_notation.h"
#include "types/vocabulary.h"

namespace rqlstore::exporting {

BagWriter::BagWriter()
    : out_("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<rdf:RDF xmlns:rdf=\"" RQLSTORE_RDF
           "\">\n  <rdf:Bag>\n"),
      open_{{"rdf:Bag", ""}} {}

std::string& BagWriter::indented(size_t extra) { return out_.append(open_.size() * 4 + extra, ' '); }

// rdf:li counts only the members that are there.
std::string BagWriter::next_member_element() {
  Container& container = open_.back();
  ++container.members;
  return container.has_gap ? fmt::format("rdf:_{}", container.members) : "rdf:li";
}

void BagWriter::begin(const char* element) {
  std::string member = next_member_element();
  indented() += fmt::format("<{}>\n", member);
  indented(2) += fmt::format("<{}>\n", element);
  open_.push_back({element, std::move(member)});
}

void BagWriter::end() {
  const Container container = std::move(open_.back());
  open_.pop_back();
  indented(2) += fmt::format("</{}>\n", container.element);
  indented() += fmt::format("</{}>\n", container.member_element);
}

void BagWriter::term(const TermView& term) {
  require_xml_characters(term);
  const std::string element = next_member_element();
  append_object(indented().append("<").append(element), element, term);
}

void BagWriter::unbound() {
  ++open_.back().members;
  open_.back().has_gap = true;
}

std::string BagWriter::finish() { return std::move(out_.append("  </rdf:Bag>\n</rdf:RDF>\n")); }

}  // namespace rqlstore::exporting
