#pragma once

#include <xercesc/sax/InputSource.hpp>

#include "loader/read/document.h"
#include "loader/read/stream.h"
#include "loader/read/xerces/xml_budget.h"

namespace rqlstore::read {

// A document's UTF-8 text as Xerces reads it, with the start mended.
class XmlInput final : public xercesc::InputSource {
 public:
  XmlInput(Stream& text, Document& document, XmlBudget& budget, bool mends_controls);

  // False if the document surely has none.
  bool may_have_doctype() const { return may_have_doctype_; }
  // Turns a place in what Xerces read into one in the document.
  Position original(uint64_t line, uint64_t column) const;

  xercesc::BinInputStream* makeStream() const override;

 private:
  class Bytes;

  void mend_start(std::string& head);
  size_t read(char* out, size_t capacity);

  Lookahead text_;
  Document& document_;
  XmlBudget& budget_;
  bool mends_controls_;
  bool may_have_doctype_ = true;
  uint64_t columns_added_ = 0;  // to the first line
  std::string_view block_;
  Position position_;  // kept only while mending controls
};

}  // namespace rqlstore::read
