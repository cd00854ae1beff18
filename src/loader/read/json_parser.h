#pragma once

#include <cstdint>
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

  explicit JsonParser(Stream& text) : text_(text) {}

  // Reads one value. Returns false if only white space was left.
  bool parse(JsonHandler& handler);

  uint64_t line() const { return line_; }
  uint64_t column() const { return column_; }

 private:
  struct Reader;

  bool is_at_end();
  void advance();

  Stream& text_;
  std::string_view block_;
  uint64_t line_ = 1;
  uint64_t column_ = 0;
};

}  // namespace rqlstore::read
