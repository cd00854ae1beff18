#pragma once

#include <cstdint>
#include <functional>
#include <string>

#include "loader/read/stream.h"

namespace rqlstore::read {

class JsonHandler {
 public:
  enum class Scalar : uint8_t { kString, kNumber, kTrue, kFalse, kNull };

  virtual ~JsonHandler() = default;
  virtual void begin(bool is_object) = 0;
  virtual void end() = 0;
  // The texts may be moved away. That of a number is as JSON writes one.
  virtual void key(std::string& name) = 0;
  virtual void scalar(Scalar sort, std::string& text) = 0;
};

// Reads JSON values from a stream of UTF-8, without recursion, and tells where it is.
class JsonParser {
 public:
  // A fault of syntax, at the parser's place.
  struct Fault {
    std::string message;
  };

  explicit JsonParser(Stream& text, uint64_t line = 1, uint64_t column = 0)
      : text_(text), line_(line), column_(column) {}

  // Reads one value. Returns false if only white space was left.
  bool parse(JsonHandler& handler);

  // For a handler that has just seen an array begin. It takes the content unread, and the array ends at once.
  void take_array(const std::function<void(std::string_view)>& take);
  void skip_rest_of_line();
  uint64_t line() const { return line_; }
  uint64_t column() const { return column_; }

 private:
  struct Reader;

  bool is_at_end();
  void advance();

  Stream& text_;
  std::string_view block_;
  uint64_t line_;
  uint64_t column_;
};

}  // namespace rqlstore::read
