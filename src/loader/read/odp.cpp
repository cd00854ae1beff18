#include "loader/read/odp.h"

#include <fmt/core.h>

#include <deque>

#include "types/iri.h"
#include "types/term_syntax.h"
#include "types/vocabulary.h"
#include "types/xsd.h"

namespace rqlstore::read {
namespace {

// Of topics and of the dumps' own elements, whichever of their namespaces a dump declares.
constexpr std::string_view kDirectory = "http://dmoz.org/rdf/";
constexpr size_t kMostAwaitedPages = 10000;
constexpr size_t kLongestAwaitedPage = 1000;

enum Depth : uint8_t { kRoot = 1, kRecord, kField };

void name_topic(std::string& out, std::string_view path) {
  out = kDirectory;
  iri::append_escaped(out, path, "%#?");
}

// narrow1 and link1 say only where on the page an entry was shown.
std::string_view without_rank(std::string_view name) {
  return name.substr(0, name.find_last_not_of("12") + 1);
}

class OdpReader final : public XmlHandler {
 public:
  explicit OdpReader(Document& document) : document_(document) {}

  // The published dumps have them.
  bool mends_controls() const override { return !document_.is_strict(); }

  void start_element(const XmlName& name, std::span<XmlAttribute> attributes) override {
    if (depth_ + 1 == kRoot) {
      if (name.local != "RDF" || name.space == vocabulary::kRdf)
        document_.fail("this is no dump of the Open Directory");
      directory_namespace_ = name.space;
      document_.sink().prefix("odp", kDirectory);
    } else if (depth_ + 1 == kRecord) {
      record(name, attributes);
    } else if (depth_ + 1 == kField) {
      field(name, attributes);
    } else {
      document_.fail(fmt::format("element <{}> stands inside a value", name.qualified));
    }
    ++depth_;
  }

  void text(std::string_view text) override {
    if (depth_ != kField) return;
    text_ += text;
    document_.check_length(text_.size());
  }

  void end_element() override {
    if (depth_-- != kField || predicate_.empty()) return;
    if (predicate_ != vocabulary::kType)
      return document_.emit(subject_, predicate_, TermView::literal(text_));
    name_topic(object_, xsd::trim(text_));
    if (!is_listed_ || object_ != topic_) document_.emit(subject_, vocabulary::kType, object_);
  }

 private:
  static std::string* find(std::span<XmlAttribute> attributes, std::string_view local) {
    for (XmlAttribute& attribute : attributes) {
      if (attribute.name.local == local) return &attribute.value;
    }
    return nullptr;
  }

  void name_element(std::string& out, const XmlName& name, std::string_view local) const {
    const bool is_own = name.space == directory_namespace_ || !has_scheme(name.space);
    out.assign(is_own ? kDirectory : name.space).append(local);
  }

  void name_page(std::string& out, std::string& address) {
    out.swap(address);
    document_.check_iri(out);
    document_.resolve(out, kDirectory);
  }

  void record(const XmlName& name, std::span<XmlAttribute> attributes) {
    is_topic_ = name.local == "Topic";
    is_listed_ = false;
    if (const std::string* id = find(attributes, "id")) {
      name_topic(subject_, *id);
    } else if (std::string* about = find(attributes, "about")) {
      name_page(subject_, *about);
    } else {
      document_.fail(fmt::format("<{}> has neither r:id nor about", name.qualified));
    }
    if (is_topic_) {
      topic_ = subject_;
      awaited_pages_.clear();
      document_.emit(subject_, vocabulary::kType, vocabulary::kClass);
    } else if (name.local == "ExternalPage") {
      is_listed_ = !awaited_pages_.empty() && awaited_pages_.front() == subject_;
      if (is_listed_) awaited_pages_.pop_front();
    } else {
      name_element(object_, name, name.local);
      document_.emit(subject_, vocabulary::kType, object_);
    }
  }

  void field(const XmlName& name, std::span<XmlAttribute> attributes) {
    text_.clear();
    std::string* target = find(attributes, "resource");
    if (target != nullptr) {
      link(name, *target);
      predicate_.clear();
    } else if (name.local == "topic") {
      predicate_ = vocabulary::kType;
    } else {
      name_element(predicate_, name, name.local);
    }
  }

  void link(const XmlName& name, std::string& target) {
    const std::string_view kind = without_rank(name.local);
    if (is_topic_ && (kind == "link" || kind == "rss" || kind == "atom" || kind == "pdf")) {
      name_page(object_, target);
      if (awaited_pages_.size() < kMostAwaitedPages && object_.size() <= kLongestAwaitedPage)
        awaited_pages_.push_back(object_);
      return document_.emit(object_, vocabulary::kType, subject_);
    }
    name_element(predicate_, name, kind);
    if (kind == "editor") return document_.emit(subject_, predicate_, TermView::literal(target));
    if (kind == "newsGroup" || kind == "newsgroup") {
      name_page(object_, target);
    } else {
      // The target of altlang is the name of a language, a colon and a topic.
      name_topic(object_, std::string_view(target).substr(kind == "altlang" ? target.find(':') + 1 : 0));
    }
    // The letters of an alphabetical index can be subtopics, or lead elsewhere.
    const bool is_below = kind == "narrow" || (kind == "letterbar" && object_.starts_with(subject_ + "/"));
    if (is_topic_ && is_below) return document_.emit(object_, vocabulary::kSubClassOf, subject_);
    document_.emit(subject_, predicate_, object_);
  }

  Document& document_;
  int depth_ = 0;
  std::string directory_namespace_;
  std::string subject_;
  std::string predicate_;  // of the open field, if its text is the object
  std::string object_;
  std::string text_;
  bool is_topic_ = false;
  // A topic lists its pages, and then each names the topic again. Following that saves a duplicate a page.
  std::string topic_;
  std::deque<std::string> awaited_pages_;
  bool is_listed_ = false;
};

}  // namespace

void read_odp(XmlParser& parser, Stream& text, Document& document) {
  OdpReader reader(document);
  parser.parse(text, document, reader);
}

}  // namespace rqlstore::read
