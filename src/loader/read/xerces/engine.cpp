#include "loader/read/xml_parser.h"

#include <fmt/core.h>

#include <algorithm>
#include <atomic>
#include <vector>
#include <xercesc/framework/MemBufInputSource.hpp>
#include <xercesc/parsers/SAX2XMLReaderImpl.hpp>
#include <xercesc/sax/Locator.hpp>
#include <xercesc/sax/SAXParseException.hpp>
#include <xercesc/sax2/Attributes.hpp>
#include <xercesc/sax2/DefaultHandler.hpp>
#include <xercesc/util/OutOfMemoryException.hpp>
#include <xercesc/util/PanicHandler.hpp>
#include <xercesc/util/XMLEntityResolver.hpp>
#include <xercesc/util/XMLUni.hpp>

#include "loader/read/xerces/xml_input.h"
#include "loader/read/xml_namespaces.h"
#include "types/utf8.h"

namespace rqlstore::read {
namespace {

using xercesc::XMLUni;

// After a panic, Xerces's documentation leaves every further call undefined.
std::atomic<bool> has_panicked = false;

// Xerces's own handler ends the process, and running out of memory is enough to call it.
class ThrowOnPanic : public xercesc::PanicHandler {
  void panic(PanicReasons /*reason*/) override {
    has_panicked = true;
    throw std::bad_alloc();
  }
};

// A start that has failed halfway cannot be undone or tried again.
void start_xerces() {
  static const bool is_started = [] {
    static ThrowOnPanic on_panic;
    try {
      xercesc::XMLPlatformUtils::Initialize(XMLUni::fgXercescDefaultLocale, nullptr, &on_panic);
      return true;
    } catch (...) {
      return false;
    }
  }();
  if (is_started && !has_panicked) return;
  throw Error(sqlstate::kOutOfMemory, "could not start the XML parser")
      .with_hint("Try again in a new connection.");
}

// Xerces has checked that surrogates come in pairs, but a message may have been cut between two.
void assign_utf8(std::string& out, std::u16string_view text) {
  out.resize(text.size());
  char* narrow = out.data();
  char16_t all_bits = 0;
  for (size_t i = 0; i < text.size(); ++i) {
    all_bits |= text[i];
    narrow[i] = static_cast<char>(text[i]);
  }
  if (all_bits < 0x80) return;
  out.clear();
  for (size_t i = 0; i < text.size(); ++i) {
    char32_t c = text[i];
    if (c >= 0xD800 && c <= 0xDFFF) {
      const bool is_pair = c < 0xDC00 && i + 1 < text.size() && (text[i + 1] & 0xFC00) == 0xDC00;
      c = is_pair ? 0x10000 + ((c - 0xD800) << 10) + (text[++i] - 0xDC00) : 0xFFFD;
    }
    utf8::append(out, c);
  }
}

std::string to_utf8(const XMLCh* text) {
  std::string out;
  if (text != nullptr) assign_utf8(out, text);
  return out;
}

// Passes one document's SAX events on.
class Events final : public xercesc::DefaultHandler, public xercesc::XMLEntityResolver {
 public:
  Events(const XmlInput& input, Document& document, XmlHandler& handler, XmlBudget& budget)
      : input_(input), document_(document), handler_(handler), budget_(budget), namespaces_(document) {}

  Position position() const {
    return locator_ == nullptr ? Position()
                               : input_.original(locator_->getLineNumber(), locator_->getColumnNumber());
  }

  void setDocumentLocator(const xercesc::Locator* const locator) override { locator_ = locator; }

  void startElement(const XMLCh* const /*uri*/, const XMLCh* const /*local*/, const XMLCh* const qualified,
                    const xercesc::Attributes& attributes) override {
    // A level of RDF is a node and its property, inside the root and any wrapper.
    constexpr size_t kOuterElements = 8;
    ++depth_;
    document_.check_nesting((std::max(depth_, kOuterElements) - kOuterElements) / 2);
    budget_.count_output(1);
    if (skipped_depth_ != 0) return;
    try {
      const std::span<XmlAttribute> kept = convert(attributes);
      assign_utf8(element_.qualified, qualified);
      namespaces_.resolve(element_, false);
      for (XmlAttribute& attribute : kept) namespaces_.resolve(attribute.name, true);
      handler_.start_element(element_, kept);
      for (XmlAttribute& attribute : kept) {
        if (attribute.value.capacity() > kBlockBytes) std::string().swap(attribute.value);
      }
    } catch (const Malformed& fault) {
      if (document_.mode() != Mode::kSkip || depth_ == 1) throw;
      document_.sink().skipped(
          fmt::format("{}; element <{}> is skipped", fault.message, utf8::excerpt(to_utf8(qualified))));
      skipped_depth_ = depth_;
    }
  }

  void endElement(const XMLCh* const /*uri*/, const XMLCh* const /*local*/,
                  const XMLCh* const /*name*/) override {
    if (skipped_depth_ == 0) handler_.end_element();
    if (skipped_depth_ == depth_) skipped_depth_ = 0;
    namespaces_.leave(depth_--);
  }

  void characters(const XMLCh* const text, const XMLSize_t size) override {
    budget_.count_output(size);
    if (skipped_depth_ != 0 || depth_ == 0) return;
    std::u16string_view rest(text, size);
    // A long text comes in pieces, which can part a pair of surrogates.
    if (high_surrogate_ != 0 && !rest.empty()) {
      const char16_t pair[] = {std::exchange(high_surrogate_, 0), rest[0]};
      pass_text({pair, 2});
      rest.remove_prefix(1);
    }
    if (!rest.empty() && (rest.back() & 0xFC00) == 0xD800) {
      high_surrogate_ = rest.back();
      rest.remove_suffix(1);
    }
    pass_text(rest);
  }

  void comment(const XMLCh* const text, const XMLSize_t size) override {
    assign_utf8(text_, {text, size});
    pass_aside("<!--" + text_ + "-->");
  }

  void processingInstruction(const XMLCh* const target, const XMLCh* const data) override {
    const std::string text = to_utf8(data);
    pass_aside(fmt::format("<?{}{}{}?>", to_utf8(target), text.empty() ? "" : " ", text));
  }

  void fatalError(const xercesc::SAXParseException& error) override {
    const Position at = input_.original(error.getLineNumber(), error.getColumnNumber());
    throw document_.error(sqlstate::kInvalidTextRepresentation,
                          "the XML is not well-formed: " + utf8::excerpt(to_utf8(error.getMessage())), &at);
  }

  using DefaultHandler::resolveEntity;
  xercesc::InputSource* resolveEntity(xercesc::XMLResourceIdentifier* entity) override {
    const std::string problem =
        fmt::format("external entity {} is never read", in_quotes(to_utf8(entity->getSystemId())));
    if (depth_ > 0) throw document_.error(sqlstate::kFeatureNotSupported, problem);
    // In the DTD it could only declare entities, and the use of one of those is an error.
    document_.warn(problem);
    return new (&budget_)
        xercesc::MemBufInputSource(reinterpret_cast<const XMLByte*>(""), 0, u"", false, &budget_);
  }

 private:
  // Takes the namespace declarations out.
  std::span<XmlAttribute> convert(const xercesc::Attributes& attributes) {
    const size_t count = attributes.getLength();
    if (attributes_.size() < count) attributes_.resize(count);
    size_t kept = 0;
    for (size_t i = 0; i < count; ++i) {
      XmlAttribute& attribute = attributes_[kept];
      assign_utf8(attribute.name.qualified, attributes.getQName(i));
      assign_utf8(attribute.value, attributes.getValue(i));
      budget_.count_output(attribute.value.size() + 1);
      document_.check_length(attribute.value.size());
      const std::string_view name = attribute.name.qualified;
      if (name == "xmlns" || name.starts_with("xmlns:")) {
        const std::string_view prefix = name.substr(std::min(name.size(), sizeof "xmlns"));
        handler_.namespace_declared(prefix, namespaces_.declare(prefix, attribute.value, depth_));
      } else {
        ++kept;
      }
    }
    return {attributes_.data(), kept};
  }

  void pass_text(std::u16string_view text) {
    assign_utf8(text_, text);
    handler_.text(text_);
  }

  void pass_aside(std::string_view markup) {
    budget_.count_output(markup.size());
    if (skipped_depth_ == 0 && depth_ > 0) handler_.aside(markup);
  }

  const XmlInput& input_;
  Document& document_;
  XmlHandler& handler_;
  XmlBudget& budget_;
  XmlNamespaces namespaces_;
  const xercesc::Locator* locator_ = nullptr;
  size_t depth_ = 0;
  size_t skipped_depth_ = 0;  // of the element that is being left out, or 0
  char16_t high_surrogate_ = 0;
  XmlName element_;
  std::vector<XmlAttribute> attributes_;
  std::string text_;
};

class Engine final : public XmlEngine {
 public:
  explicit Engine(const std::function<void()>& keep_alive) : budget_(keep_alive) {}

  void parse(Stream& text, Document& document, XmlHandler& handler) override {
    start_xerces();
    try {
      run_xerces(text, document, handler);
    } catch (const xercesc::OutOfMemoryException&) {
      budget_.throw_failure();
    }
  }

 private:
  void run_xerces(Stream& text, Document& document, XmlHandler& handler) {
    const XmlInput input(text, document, budget_, handler.mends_controls());
    Events events(input, document, handler, budget_);
    const Document::Locating locating(document, [&] { return events.position(); });
    xercesc::SAX2XMLReaderImpl& reader = reader_for(input.may_have_doctype());
    reader.setContentHandler(&events);
    reader.setLexicalHandler(&events);
    reader.setErrorHandler(&events);
    reader.setXMLEntityResolver(&events);
    const std::unique_ptr<XmlBudget, void (*)(XmlBudget*)> watching(
        &budget_, [](XmlBudget* budget) { budget->watch(nullptr); });
    budget_.watch(&document);
    try {
      reader.parse(input);
    } catch (const xercesc::XMLException& error) {
      document.fail("the XML cannot be read: " + utf8::excerpt(to_utf8(error.getMessage())));
    }
  }

  // The scanner that knows no DTD is the faster. Readers are never destroyed: one that an exception passed
  // through is in no state for that, and the budget frees all their memory.
  xercesc::SAX2XMLReaderImpl& reader_for(bool reads_dtd) {
    xercesc::SAX2XMLReaderImpl*& reader = reads_dtd ? dtd_reader_ : plain_reader_;
    if (reader != nullptr) return *reader;
    reader = new (&budget_) xercesc::SAX2XMLReaderImpl(&budget_);
    if (!reads_dtd)
      reader->setProperty(XMLUni::fgXercesScannerName, const_cast<XMLCh*>(XMLUni::fgWFXMLScanner));
    for (const XMLCh* feature :
         {XMLUni::fgSAX2CoreNameSpaces, XMLUni::fgSAX2CoreValidation, XMLUni::fgXercesSchema,
          XMLUni::fgXercesLoadSchema, XMLUni::fgXercesLoadExternalDTD}) {
      reader->setFeature(feature, false);
    }
    reader->setFeature(XMLUni::fgXercesDisableDefaultEntityResolution, true);
    return *reader;
  }

  XmlBudget budget_;
  xercesc::SAX2XMLReaderImpl* plain_reader_ = nullptr;
  xercesc::SAX2XMLReaderImpl* dtd_reader_ = nullptr;
};

}  // namespace

XmlEngine* rqlstore_new_xml_engine(const std::function<void()>& keep_alive) {
  start_xerces();
  return new Engine(keep_alive);
}

}  // namespace rqlstore::read
