#include "loader/read/xerces/xml_input.h"

#include <fmt/core.h>

#include <algorithm>
#include <cstring>
#include <xercesc/util/BinInputStream.hpp>

#include "types/xml_text.h"

namespace rqlstore::read {
namespace {

constexpr size_t npos = std::string_view::npos;
constexpr std::string_view kWhiteSpace = " \t\r\n";

bool is_declaration(std::string_view text) {
  return text.size() > 5 && text.starts_with("<?xml") && kWhiteSpace.find(text[5]) != npos;
}

// Where the first thing starts that is not white space, a comment or a processing instruction other than the
// declaration.
size_t skip_asides(std::string_view text, size_t at) {
  while ((at = text.find_first_not_of(kWhiteSpace, at)) != npos) {
    const std::string_view rest = text.substr(at);
    const std::string_view closer = rest.starts_with("<!--") ? "-->" : rest.starts_with("<?") ? "?>" : "";
    if (closer.empty() || is_declaration(rest)) return at;
    at = text.find(closer, at + 2);
    if (at != npos) at += closer.size();
  }
  return text.size();
}

}  // namespace

class XmlInput::Bytes final : public xercesc::BinInputStream {
 public:
  explicit Bytes(XmlInput& input) : input_(input) {}

  XMLFilePos curPos() const override { return offset_; }
  const XMLCh* getContentType() const override { return nullptr; }
  XMLSize_t readBytes(XMLByte* const out, const XMLSize_t capacity) override {
    const size_t size = input_.read(reinterpret_cast<char*>(out), capacity);
    offset_ += size;
    return size;
  }

 private:
  XmlInput& input_;
  XMLFilePos offset_ = 0;
};

XmlInput::XmlInput(Stream& text, Document& document, XmlBudget& budget, bool mends_controls)
    : InputSource(&budget),
      text_(text),
      document_(document),
      budget_(budget),
      mends_controls_(mends_controls) {
  setSystemId(u"document");
  setEncoding(u"UTF-8");
  mend_start(text_.head(kBlockBytes));
}

void XmlInput::mend_start(std::string& head) {
  const size_t start = skip_asides(head, 0);
  size_t end = 0;  // of the declaration
  if (is_declaration(std::string_view(head).substr(start))) {
    end = head.find("?>", start);
    if (end == npos) return;
    end += 2;
    if (start > 0) {
      document_.tolerate("the XML declaration is not at the start of the document",
                         "what comes before it is ignored");
      std::rotate(head.begin(), head.begin() + start, head.begin() + end);
      end -= start;
    }
  }
  const std::string_view next = std::string_view(head).substr(skip_asides(head, end));
  may_have_doctype_ = next.size() < 2 || next.starts_with("<!");
  if (!may_have_doctype_) return;

  // Where a DTD has parts outside the document, Xerces drops an undeclared entity without a word, unless the
  // document says that it stands alone.
  const size_t size_before = head.size();
  const std::string_view declaration = std::string_view(head).substr(0, end);
  if (end == 0) {
    head.insert(0, R"(<?xml version="1.0" standalone="yes"?>)");
  } else if (const size_t standalone = declaration.find("standalone"); standalone == npos) {
    head.insert(end - 2, R"( standalone="yes")");
  } else if (const size_t no = declaration.find("no", standalone); no != npos) {
    head.replace(no, 2, "yes");
  }
  columns_added_ = head.size() - size_before;
}

Position XmlInput::original(uint64_t line, uint64_t column) const {
  if (line <= 1 && column > columns_added_) column -= columns_added_;
  return {std::max<uint64_t>(line, 1), std::max<uint64_t>(column, 1)};
}

xercesc::BinInputStream* XmlInput::makeStream() const {
  return new (getMemoryManager()) Bytes(const_cast<XmlInput&>(*this));
}

size_t XmlInput::read(char* out, size_t capacity) {
  if (block_.empty()) block_ = text_.next();
  const size_t size = block_.copy(out, capacity);
  block_.remove_prefix(size);
  budget_.count_input(size);
  for (char *rest = out, *end = out + size; mends_controls_;) {
    char* control = std::find_if(rest, end, xml::is_forbidden_control);
    position_.advance({rest, control});
    if (control == end) break;
    const Position at = original(position_.line, position_.column);
    document_.warn(
        fmt::format("XML does not allow U+{:04X}; it is read as a space", static_cast<int>(*control)), &at);
    *control = ' ';
    rest = control;
  }
  return size;
}

}  // namespace rqlstore::read
