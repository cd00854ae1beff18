#include "loader/read/json_parser.h"

#include <iterator>

#include <nlohmann/json.hpp>

#include "types/utf8.h"

namespace rqlstore::read {

namespace {

using Json = nlohmann::json;
using Scalar = JsonHandler::Scalar;

// The library's name for each event.
class Events {
 public:
  explicit Events(JsonHandler& handler) : handler_(handler) {}

  bool null() { return scalar(Scalar::kNull, {}); }
  bool boolean(bool value) { return scalar(value ? Scalar::kTrue : Scalar::kFalse, {}); }
  bool number_integer(int64_t value) { return scalar(Scalar::kNumber, std::to_string(value)); }
  bool number_unsigned(uint64_t value) { return scalar(Scalar::kNumber, std::to_string(value)); }
  bool number_float(double /*value*/, const std::string& text) { return scalar(Scalar::kNumber, text); }
  bool string(std::string& text) { return handler_.scalar(Scalar::kString, text), true; }
  static bool binary(Json::binary_t& /*never*/) { return false; }
  bool start_object(size_t /*unknown*/) { return handler_.begin(true), true; }
  bool start_array(size_t /*unknown*/) { return handler_.begin(false), true; }
  bool end_object() { return handler_.end(), true; }
  bool end_array() { return handler_.end(), true; }
  bool key(std::string& name) { return handler_.key(name), true; }

  static bool parse_error(size_t /*position*/, const std::string& /*token*/, const std::exception& error) {
    std::string_view message = error.what();
    const size_t dash = message.find(" - ");
    message.remove_prefix(dash != std::string_view::npos ? dash + 3 : message.find("] ") + 2);
    throw JsonParser::Fault{"invalid JSON: " + utf8::excerpt(message.substr(0, message.find("; last read")))};
  }

 private:
  bool scalar(Scalar sort, std::string text) { return handler_.scalar(sort, text), true; }

  JsonHandler& handler_;
};

}  // namespace

// An input iterator, whose end has no parser.
struct JsonParser::Reader {
  using iterator_category = std::input_iterator_tag;
  using value_type = char;
  using difference_type = ptrdiff_t;
  using pointer = const char*;
  using reference = char;

  // The library would take a NUL for the end.
  char operator*() const { return parser->block_.front() == '\0' ? '\1' : parser->block_.front(); }
  Reader& operator++() { return parser->advance(), *this; }
  bool operator!=(const Reader& /*end*/) const { return !parser->is_at_end(); }

  JsonParser* parser;
};

bool JsonParser::is_at_end() {
  if (block_.empty()) block_ = text_.next();
  return block_.empty();
}

void JsonParser::advance() {
  if (block_.front() == '\n') {
    ++line_;
    column_ = 0;
  } else if ((block_.front() & 0xC0) != 0x80) {
    ++column_;
  }
  block_.remove_prefix(1);
}

void JsonParser::take_array(const std::function<void(std::string_view)>& take) {
  size_t depth = 0;
  for (bool is_in_string = false, is_escaped = false; !is_at_end();) {
    const std::string_view block = block_;
    for (; !block_.empty(); advance()) {
      const char c = block_.front();
      if (is_in_string) {
        is_in_string = c != '"' || is_escaped;
        is_escaped = c == '\\' && !is_escaped;
      } else if (c == '"') {
        is_in_string = true;
      } else if (c == '[' || c == '{') {
        ++depth;
      } else if ((c == ']' || c == '}') && depth-- == 0) {
        return take(block.substr(0, block.size() - block_.size()));
      }
    }
    take(block);
  }
}

void JsonParser::skip_rest_of_line() {
  while (column_ > 0 && !is_at_end()) advance();
}

bool JsonParser::parse(JsonHandler& handler) {
  while (!is_at_end() && std::string_view(" \t\r\n\x1E").find(block_.front()) != std::string_view::npos)
    advance();
  if (is_at_end()) return false;
  Events events(handler);
  Json::sax_parse(Reader{this}, Reader{nullptr}, &events, Json::input_format_t::json, /*strict=*/false);
  return true;
}

}  // namespace rqlstore::read
