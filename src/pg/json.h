#pragma once

#include <string_view>

#include "pg/guard.h"

struct JsonbIterator;

namespace rqlstore::pg {

// Walks a jsonb value without recursion. What it gives lives as long as the current memory context.
class JsonReader {
 public:
  // clang-format off
  enum class Event : uint8_t {
    kBeginObject, kEndObject, kBeginArray, kEndArray, kKey, kString, kNumber, kBoolean, kNull, kEnd
  };
  // clang-format on

  explicit JsonReader(Datum jsonb);

  Event next();
  // The last key or string.
  std::string_view text() const { return text_; }
  // The last number or boolean, as numeric or boolean.
  Datum scalar() const { return scalar_; }

 private:
  JsonbIterator* iterator_;
  bool is_scalar_;
  std::string_view text_;
  Datum scalar_ = 0;
};

}  // namespace rqlstore::pg
