#include "loader/read/rdfxml.h"

#include <fmt/core.h>
#include <xxhash.h>

#include <unordered_set>
#include <vector>

#include "loader/read/rdfxml_tag.h"
#include "loader/read/xml_literal.h"
#include "types/name_characters.h"
#include "types/term_syntax.h"
#include "types/vocabulary.h"
#include "types/xml_text.h"
#include "types/xsd.h"

namespace rqlstore::read {
namespace {

// Repeats are looked for among so many values of rdf:ID, which bounds the memory for it.
constexpr size_t kMostRememberedIds = 1000000;

// How far to look for rdf:RDF before an unknown root is taken for a node element.
constexpr size_t kLongestWrapper = size_t{16} << 20;

struct ListVocabulary {
  std::string_view first, rest, nil, type;
};
constexpr ListVocabulary kRdfList{RQLSTORE_RDF "first", RQLSTORE_RDF "rest", RQLSTORE_RDF "nil", {}};
constexpr ListVocabulary kDamlList{RQLSTORE_DAML "first", RQLSTORE_DAML "rest", RQLSTORE_DAML "nil",
                                   RQLSTORE_DAML "List"};

// What an open element may hold.
enum class Content : uint8_t {
  kOutside,     // anything: it is around the RDF
  kNodes,       // rdf:RDF
  kProperties,  // a node element, or parseType="Resource"
  kValue,       // text or one node element
  kNothing,     // a property element that has its object
  kItems,       // parseType="Collection"
  kXml,         // parseType="Literal"
};

// An open element. Frames are used again, so that their strings need no allocation.
struct Frame {
  Content content = Content::kOutside;
  size_t base_frame = 0;  // the frames whose base and language are in scope
  size_t language_frame = 0;
  std::string base;
  std::string language;
  std::string node;  // the subject of the properties inside, or a collection's last cell
  std::string predicate;
  std::string datatype;
  std::string statement;  // the name that rdf:ID gives to a property element's statement
  size_t counted_bytes = 0;
  uint64_t members = 0;
  const ListVocabulary* list = nullptr;
  bool is_spoiled = false;  // something inside was skipped, so its text is not the value

  size_t bytes() const {
    return base.capacity() + language.capacity() + node.capacity() + predicate.capacity() +
           datatype.capacity() + statement.capacity();
  }
};

// The grammar of RDF 1.1 XML Syntax, section 7, as a stack of open elements.
class RdfXmlReader final : public XmlHandler {
 public:
  RdfXmlReader(Document& document, bool mentions_rdf_element)
      : document_(document), mentions_rdf_element_(mentions_rdf_element), tag_(document) {
    frames_.emplace_back().base = document.base();
  }

  bool has_found_rdf() const { return has_found_rdf_; }
  bool mends_controls() const override { return document_.mode() == Mode::kSkip; }

  void namespace_declared(std::string_view prefix, std::string_view name) override {
    declares_rdf_ = declares_rdf_ || name == vocabulary::kRdf;
    if (top().content != Content::kXml && prefix != "xml" && has_scheme(name))
      document_.sink().prefix(prefix, name);
  }

  void start_element(const XmlName& name, std::span<XmlAttribute> attributes) override {
    if (top().content == Content::kXml) {
      literal_.start_element(text_, name, attributes);
      return document_.check_length(text_.size());
    }
    if (frames_.size() == depth_ + 1) frames_.emplace_back();
    Frame& parent = top();
    Frame& frame = frames_[depth_ + 1];
    const Syntax syntax = syntax_of(name);
    if (parent.content == Content::kOutside && (syntax == Syntax::kRdf || !is_lone_node(name, attributes))) {
      outer_element(name, attributes, syntax == Syntax::kRdf, frame);
    } else {
      parent.is_spoiled = true;
      tag_.read(name, attributes, false);
      enter_scope(frame);
      parent.content == Content::kProperties ? property_element(name, syntax, parent, frame)
                                             : node_element(name, syntax, parent, frame);
    }
    document_.hold(frame.counted_bytes, frame.bytes());
    ++depth_;
  }

  void end_element() override {
    if (literal_.is_inside_element()) return literal_.end_element(text_);
    const Frame& frame = frames_[depth_--];
    if (frame.content == Content::kValue && !frame.is_spoiled) {
      state(top(), frame,
            TermView::literal(text_, frame.datatype, frame.datatype.empty() ? language_of(frame) : ""));
    } else if (frame.content == Content::kXml) {
      state(top(), frame, TermView::literal(text_, RQLSTORE_RDF "XMLLiteral"));
    } else if (frame.content == Content::kItems) {
      link_cell(top(), frame, frame.list->nil);
    }
  }

  void text(std::string_view text) override {
    const Content content = top().content;
    if (content == Content::kValue || content == Content::kXml) {
      content == Content::kXml ? xml::append_text(text_, text) : void(text_ += text);
      document_.check_length(text_.size());
    } else if (content != Content::kOutside && !xsd::trim(text).empty()) {
      stray_text(text);
    }
  }

  void aside(std::string_view markup) override {
    if (top().content != Content::kXml) return;
    text_ += markup;
    document_.check_length(text_.size());
  }

 private:
  Frame& top() { return frames_[depth_]; }
  std::string_view language_of(const Frame& frame) const { return frames_[frame.language_frame].language; }

  void stray_text(std::string_view text) const {
    const std::string problem =
        fmt::format("text {} stands where only elements can", in_quotes(xsd::trim(text)));
    if (document_.mode() != Mode::kSkip)
      document_.fail(problem, "Markup in a value needs rdf:parseType=\"Literal\".");
    document_.sink().skipped(document_.error(sqlstate::kInvalidTextRepresentation, problem).message +
                             "; it is skipped");
  }

  // A document may be one node element without rdf:RDF. The strict grammar takes any root for one.
  bool is_lone_node(const XmlName& name, std::span<XmlAttribute> attributes) const {
    if (depth_ > 0) return false;
    if (document_.is_strict() || name.space == vocabulary::kRdf) return true;
    for (const XmlAttribute& attribute : attributes) {
      if (attribute.name.space == vocabulary::kRdf) return true;
    }
    if (mentions_rdf_element_ || name.space.empty()) return false;
    if (!declares_rdf_) document_.warn("the XML does not mention RDF; its root is read as a node element");
    return true;
  }

  void outer_element(const XmlName& name, std::span<XmlAttribute> attributes, bool is_rdf, Frame& frame) {
    tag_.read(name, attributes, true);
    enter_scope(frame);
    frame.content = is_rdf ? Content::kNodes : Content::kOutside;
    if (!is_rdf) return;
    if (depth_ > 0 && !has_found_rdf_) document_.warn("rdf:RDF is inside other XML, which is ignored");
    has_found_rdf_ = true;
    for (const XmlAttribute& attribute : attributes) {
      if (attribute.name.qualified.starts_with("xml")) continue;
      document_.tolerate(fmt::format("rdf:RDF cannot have attribute {}", in_quotes(attribute.name.qualified)),
                         "it is ignored");
    }
  }

  void enter_scope(Frame& frame) {
    frame.base_frame = top().base_frame;
    frame.language_frame = top().language_frame;
    frame.members = 0;
    frame.is_spoiled = false;
    if (std::string* base = tag_[Syntax::kBase]) {
      take_iri(frame.base, *base, frame);
      frame.base_frame = depth_ + 1;
    }
    if (const std::string* language = tag_[Syntax::kLanguage]) {
      frame.language = *language;
      if (!language->empty()) document_.check_language(frame.language);
      frame.language_frame = depth_ + 1;
    }
  }

  void take_iri(std::string& out, std::string& reference, const Frame& frame) {
    out.swap(reference);
    document_.check_iri(out);
    document_.resolve(out, frames_[frame.base_frame].base);
  }

  void name_iri(std::string& out, const XmlName& name, const Frame& frame) {
    out.assign(name.space).append(name.local);
    if (has_scheme(name.space)) return;
    if (name.space.empty()) {
      document_.tolerate(fmt::format("element <{}> has no namespace", out),
                         fmt::format("it is read as <#{}>", out));
      out.insert(0, "#");
    } else {
      document_.tolerate(fmt::format("namespace {} is relative", in_quotes(name.space)),
                         "it is resolved against the base");
    }
    document_.resolve(out, frames_[frame.base_frame].base);
  }

  void check_name(std::string_view attribute, std::string_view value) const {
    if (name_characters::is_nc_name(value)) return;
    document_.tolerate(fmt::format("{} {} is not an XML name", attribute, in_quotes(value)),
                       "it is used all the same");
  }

  void id_iri(std::string& out, std::string& id, const Frame& frame) {
    check_name("rdf:ID", id);
    take_iri(out, id.insert(0, "#"), frame);
    const uint64_t hash = XXH3_64bits(out.data(), out.size());
    if (ids_.size() < kMostRememberedIds ? ids_.insert(hash).second : !ids_.contains(hash)) return;
    document_.tolerate(fmt::format("rdf:ID {} is used twice", in_quotes(out.substr(out.find('#') + 1))),
                       "both name one resource");
  }

  // The resource that rdf:nodeID or the given attribute names, or else a new blank node.
  void identify(Frame& frame, Syntax reference) {
    if (const std::string* label = tag_[Syntax::kNodeId]) {
      tag_.forbid({reference}, "with rdf:nodeID");
      check_name("rdf:nodeID", *label);
      document_.labelled_blank(frame.node, *label);
    } else if (std::string* iri = tag_[reference]) {
      take_iri(frame.node, *iri, frame);
    } else {
      document_.fresh_blank(frame.node);
    }
  }

  void node_element(const XmlName& name, Syntax syntax, Frame& parent, Frame& frame) {
    if (syntax != Syntax::kOrdinary && syntax != Syntax::kDescription)
      document_.fail(fmt::format("<{}> cannot be a node element", name.qualified));
    if (parent.content == Content::kNothing) {
      document_.fail(fmt::format("<{}> is a second object of one property element", name.qualified),
                     "Repeat the property, or use rdf:parseType=\"Collection\" or \"Resource\".");
    }
    if (parent.content == Content::kValue && (!parent.datatype.empty() || !xsd::trim(text_).empty()))
      document_.fail(fmt::format("element <{}> stands inside a literal", name.qualified),
                     "Markup in a value needs rdf:parseType=\"Literal\".");
    tag_.forbid({Syntax::kResource, Syntax::kDatatype, Syntax::kParseType}, "on a node element");
    if (syntax == Syntax::kOrdinary) name_iri(iri_, name, frame);
    if (std::string* id = tag_[Syntax::kId]) {
      tag_.forbid({Syntax::kAbout, Syntax::kNodeId}, "with rdf:ID");
      id_iri(frame.node, *id, frame);
    } else {
      identify(frame, Syntax::kAbout);
    }
    frame.content = Content::kProperties;
    has_found_rdf_ = true;

    if (parent.content == Content::kValue) {
      state(frames_[depth_ - 1], parent, TermView::resource(frame.node));
      parent.content = Content::kNothing;
    } else if (parent.content == Content::kItems) {
      add_item(frames_[depth_ - 1], parent, frame.node);
    }
    if (syntax == Syntax::kOrdinary) document_.emit(frame.node, vocabulary::kType, iri_);
    property_attributes(frame);
  }

  void property_attributes(const Frame& frame) {
    for (XmlAttribute* attribute : tag_.properties()) {
      name_iri(iri_, attribute->name, frame);
      if (iri_ == vocabulary::kType) {
        take_iri(iri_, attribute->value, frame);
        document_.emit(frame.node, vocabulary::kType, iri_);
      } else {
        document_.emit(frame.node, iri_, TermView::literal(attribute->value, {}, language_of(frame)));
      }
    }
  }

  void property_element(const XmlName& name, Syntax syntax, Frame& parent, Frame& frame) {
    if (syntax == Syntax::kLi) {
      frame.predicate.assign(RQLSTORE_RDF "_").append(std::to_string(++parent.members));
    } else if (syntax == Syntax::kOrdinary) {
      name_iri(frame.predicate, name, frame);
    } else {
      document_.fail(fmt::format("<{}> cannot be a property element", name.qualified));
    }
    tag_.forbid({Syntax::kAbout}, "on a property element");
    frame.statement.clear();
    frame.datatype.clear();
    text_.clear();
    if (std::string* id = tag_[Syntax::kId]) id_iri(frame.statement, *id, frame);

    if (const std::string* parse_type = tag_[Syntax::kParseType])
      return parse_type_element(*parse_type, parent, frame);
    if (tag_[Syntax::kResource] == nullptr && tag_[Syntax::kNodeId] == nullptr && tag_.properties().empty()) {
      if (std::string* datatype = tag_[Syntax::kDatatype]) take_iri(frame.datatype, *datatype, frame);
      frame.content = Content::kValue;
      return;
    }
    if (tag_[Syntax::kDatatype] != nullptr)
      document_.tolerate("rdf:datatype is given for a resource", "it is ignored");
    identify(frame, Syntax::kResource);
    frame.content = Content::kNothing;
    state(parent, frame, TermView::resource(frame.node));
    property_attributes(frame);
  }

  void parse_type_element(std::string_view parse_type, const Frame& parent, Frame& frame) {
    tag_.forbid({Syntax::kResource, Syntax::kNodeId}, "with rdf:parseType");
    if (tag_[Syntax::kDatatype] != nullptr)
      document_.tolerate("rdf:datatype is not allowed with rdf:parseType", "it is ignored");
    if (!tag_.properties().empty())
      document_.fail(fmt::format("attribute {} is not allowed with rdf:parseType",
                                 in_quotes(tag_.properties()[0]->name.qualified)));
    const bool is_daml = parse_type == "daml:collection" && !document_.is_strict();
    if (parse_type == "Resource") {
      frame.content = Content::kProperties;
      document_.fresh_blank(frame.node);
      state(parent, frame, TermView::resource(frame.node));
    } else if (parse_type == "Collection" || is_daml) {
      if (is_daml) document_.warn("parseType \"daml:collection\" is not RDF's; it is read as a daml:List");
      frame.content = Content::kItems;
      frame.list = is_daml ? &kDamlList : &kRdfList;
      frame.node.clear();
    } else {
      if (parse_type != "Literal")
        document_.warn(
            fmt::format("parseType {} is unknown; it is read as \"Literal\"", in_quotes(parse_type)));
      frame.content = Content::kXml;
    }
  }

  void link_cell(const Frame& owner, const Frame& collection, std::string_view cell) {
    if (collection.node.empty()) return state(owner, collection, TermView::resource(cell));
    document_.emit(collection.node, collection.list->rest, cell);
  }

  void add_item(const Frame& owner, Frame& collection, std::string_view item) {
    document_.fresh_blank(cell_);
    link_cell(owner, collection, cell_);
    collection.node.swap(cell_);
    if (!collection.list->type.empty())
      document_.emit(collection.node, vocabulary::kType, collection.list->type);
    document_.emit(collection.node, collection.list->first, item);
  }

  // Emits a property element's statement, and its reification if it has a name.
  void state(const Frame& owner, const Frame& property, const TermView& object) {
    document_.emit(owner.node, property.predicate, object);
    if (property.statement.empty()) return;
    document_.emit(property.statement, vocabulary::kType, RQLSTORE_RDF "Statement");
    document_.emit(property.statement, RQLSTORE_RDF "subject", owner.node);
    document_.emit(property.statement, RQLSTORE_RDF "predicate", property.predicate);
    document_.emit(property.statement, RQLSTORE_RDF "object", object);
  }

  Document& document_;
  bool mentions_rdf_element_;
  RdfXmlTag tag_;
  XmlLiteral literal_;
  std::vector<Frame> frames_;  // the first stands for the document
  size_t depth_ = 0;
  std::string text_;  // of the innermost property element
  std::string iri_;
  std::string cell_;
  std::unordered_set<uint64_t> ids_;
  bool declares_rdf_ = false;
  bool has_found_rdf_ = false;
};

}  // namespace

void read_rdfxml(XmlParser& parser, Stream& text, Document& document) {
  Lookahead content(text);
  const auto mentions_rdf_element = [&content](size_t bytes) {
    const std::string& head = content.head(bytes);
    return head.find(":RDF") != std::string::npos || head.find("<RDF") != std::string::npos;
  };
  RdfXmlReader reader(document, mentions_rdf_element(kBlockBytes) || mentions_rdf_element(kLongestWrapper));
  parser.parse(content, document, reader);
  if (!reader.has_found_rdf()) {
    document.fail("the XML holds no RDF", "It needs an rdf:RDF element in the namespace " RQLSTORE_RDF ".");
  }
}

}  // namespace rqlstore::read
