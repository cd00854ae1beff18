#include "export/rdfxml_notation.h"

#include <fmt/core.h>

#include <algorithm>
#include <vector>

#include "export/notation.h"
#include "types/error.h"
#include "types/term_syntax.h"
#include "types/vocabulary.h"
#include "types/xml_text.h"

namespace rqlstore::exporting {
namespace {

constexpr std::string_view kSyntaxNames[] = {"RDF",      "Description", "li",        "ID",
                                             "about",    "parseType",   "nodeID",    "resource",
                                             "datatype", "bagID",       "aboutEach", "aboutEachPrefix"};

bool is_syntax_name(std::string_view iri) {
  return iri.starts_with(vocabulary::kRdf) &&
         std::find(std::begin(kSyntaxNames), std::end(kSyntaxNames), iri.substr(vocabulary::kRdf.size())) !=
             std::end(kSyntaxNames);
}

// Null if there is none.
const char* obstacle(std::string_view subject, std::string_view predicate, const TermView& object) {
  for (const std::string_view text : {subject, predicate, object.text, object.datatype}) {
    if (!xml::can_hold(text)) return "It has a character that XML does not allow.";
  }
  const size_t split = xml_name_start(predicate);
  if (split == std::string_view::npos || split == 0) return "Its predicate does not end in an XML name.";
  const bool extends_rdf = predicate.starts_with(vocabulary::kRdf) && split > vocabulary::kRdf.size();
  if (is_syntax_name(predicate) || extends_rdf || xml::is_reserved_namespace(predicate.substr(0, split)))
    return "Its predicate is a name that the syntax keeps for itself.";
  return nullptr;
}

void append_reference(std::string& out, std::string_view attribute, std::string_view resource) {
  if (!resource.starts_with("_:")) return xml::append_attribute(out, attribute, resource);
  xml::append_attribute(out, "rdf:nodeID", portable_label(resource));
}

class RdfXml final : public Notation {
 public:
  explicit RdfXml(const Start& start)
      : prefixes_(start.namespaces, Prefixes::Syntax::kXml), out_(start.out) {}

  void check(std::string_view subject, std::string_view predicate, const TermView& object) const override {
    const char* cause = obstacle(subject, predicate, object);
    if (cause == nullptr) return;
    throw Error(
        sqlstate::kFeatureNotSupported,
        fmt::format("RDF/XML cannot express the triple {} {} {}", excerpt(TermView::resource(subject)),
                    excerpt(TermView::resource(predicate)), excerpt(object)))
        .with_detail(cause)
        .with_hint("The other formats can express every triple.");
  }

  bool has_literals_in_lists() const override { return false; }

  bool begin_node(std::string_view name, std::string_view type) override {
    if (open_.empty()) out_ += '\n';
    if (!open_.empty() && !open_.back().is_list) open_property();
    std::string element;
    const bool is_typed = !is_syntax_name(type) && prefixes_.append_name(element, type);
    open(is_typed ? element : "rdf:Description");
    if (!name.empty()) append_reference(out_, "rdf:about", name);
    return is_typed;
  }

  void end_node() override {
    close();
    if (!open_.empty() && !open_.back().is_list) close();
  }

  void begin_property(std::string_view predicate, bool /*has_several*/, bool /*names_classes*/) override {
    open_.back().predicate = predicate;
  }
  void end_property() override {}

  void begin_list() override {
    open_property();
    out_ += R"( rdf:parseType="Collection")";
    open_.back().is_list = true;
  }

  void end_list() override { close(); }

  void term(const TermView& term) override {
    if (open_.back().is_list) {
      begin_node(term.text, {});
      return end_node();
    }
    open_property();
    append_object(out_, open_.back().element, term);
    open_.pop_back();
  }

  std::string end() override {
    out_ += "\n</rdf:RDF>\n";
    std::string head = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<rdf:RDF";
    for (const auto& [prefix, uri] : prefixes_.used())
      xml::append_attribute(head.append("\n   "), "xmlns:" + prefix, uri);
    return head + ">\n";
  }

 private:
  struct Open {
    std::string element;
    std::string predicate = {};
    bool is_list = false;
    // Its start tag is then still open.
    bool is_empty = true;
  };

  void open(const std::string& element) {
    if (!open_.empty() && std::exchange(open_.back().is_empty, false)) out_ += ">\n";
    open_.push_back({element});
    out_.append(2 * open_.size(), ' ').append("<").append(element);
  }

  void open_property() {
    const std::string predicate = open_.back().predicate;
    if (std::string name; prefixes_.append_name(name, predicate)) return open(name);
    const size_t split = xml_name_start(predicate);
    open(predicate.substr(split));
    xml::append_attribute(out_, "xmlns", predicate.substr(0, split));
  }

  void close() {
    out_ += open_.back().is_empty ? "/>\n"
                                  : fmt::format("{:{}}</{}>\n", "", 2 * open_.size(), open_.back().element);
    open_.pop_back();
  }

  Prefixes prefixes_;
  std::string& out_;
  std::vector<Open> open_;
};

}  // namespace

std::unique_ptr<Notation> new_rdfxml(const Notation::Start& start) { return std::make_unique<RdfXml>(start); }

void require_xml_characters(const TermView& term) {
  if (xml::can_hold(term.text) && xml::can_hold(term.datatype)) return;
  throw Error(sqlstate::kCharacterNotInRepertoire,
              fmt::format("XML cannot hold a character of {}", excerpt(term)))
      .with_hint("Use the format json.");
}

void append_object(std::string& out, std::string_view element, const TermView& object) {
  if (!object.is_literal()) {
    append_reference(out, "rdf:resource", object.text);
    out += "/>\n";
    return;
  }
  if (!object.language.empty()) xml::append_attribute(out, "xml:lang", object.language);
  if (!object.datatype.empty()) xml::append_attribute(out, "rdf:datatype", object.datatype);
  xml::append_text(out.append(">"), object.text);
  out.append("</").append(element).append(">\n");
}

}  // namespace rqlstore::exporting
