#pragma once

#include <functional>
#include <memory>
#include <span>
#include <string>
#include <string_view>

#include "loader/read/document.h"
#include "loader/read/stream.h"

namespace rqlstore::read {

struct XmlName {
  std::string qualified;
  std::string_view prefix;
  std::string_view local;
  std::string_view space;  // the namespace, or empty
};

struct XmlAttribute {
  XmlName name;
  std::string value;
};

// Takes a document's events, in UTF-8. Namespace declarations are not among the attributes.
class XmlHandler {
 public:
  virtual ~XmlHandler() = default;
  // In skip mode, an element for which this throws Malformed is left out whole. The values may be swapped
  // away.
  virtual void start_element(const XmlName& name, std::span<XmlAttribute> attributes) = 0;
  virtual void end_element() = 0;
  virtual void text(std::string_view text) = 0;
  // Called before the start of the element that declares it.
  virtual void namespace_declared(std::string_view /*prefix*/, std::string_view /*name*/) {}
  // A comment or processing instruction, with its delimiters.
  virtual void aside(std::string_view /*markup*/) {}
  // Whether to read control characters, which XML forbids, as spaces.
  virtual bool mends_controls() const { return false; }
};

class XmlEngine {
 public:
  virtual ~XmlEngine() = default;
  virtual void parse(Stream& text, Document& document, XmlHandler& handler) = 0;
};

// The caller owns it. In the extension this loads a module first: see loader/xml_module.cpp.
extern "C" [[gnu::visibility("default")]] XmlEngine* rqlstore_new_xml_engine(
    const std::function<void()>& keep_alive);

// Xerces-C++, made safe: it reads nothing but the given text, and its memory and entity expansion are
// bounded. One parser serves any number of documents, but none after one has failed.
class XmlParser {
 public:
  // `keep_alive` is called now and then while entities expand, and may throw.
  explicit XmlParser(const std::function<void()>& keep_alive) : keep_alive_(keep_alive) {}

  void parse(Stream& text, Document& document, XmlHandler& handler) {
    // An engine is kept for the next document only if no exception has passed through it.
    std::unique_ptr<XmlEngine> engine(engine_ ? engine_.release() : rqlstore_new_xml_engine(keep_alive_));
    engine->parse(text, document, handler);
    engine_ = std::move(engine);
  }

 private:
  const std::function<void()>& keep_alive_;
  std::unique_ptr<XmlEngine> engine_;
};

}  // namespace rqlstore::read
