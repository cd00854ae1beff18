#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "loader/read/document.h"

namespace rqlstore::read::jsonld {

struct Json;
using Visit = std::function<void(Json&)>;

// The members of an object are in the order of their keys, each of which is there once.
struct Json {
  enum class Kind : uint8_t { kString, kNumber, kTrue, kFalse, kNull, kArray, kObject };
  // Gives the items of an array one by one. Unless they are wanted whole, their own arrays may be unread.
  using Unread = std::function<void(bool are_whole, const Visit&)>;

  bool is_string() const { return kind == Kind::kString; }
  bool is_null() const { return kind == Kind::kNull; }
  bool is_boolean() const { return kind == Kind::kTrue || kind == Kind::kFalse; }
  bool is_array() const { return kind == Kind::kArray; }
  bool is_object() const { return kind == Kind::kObject; }
  const Json* find(std::string_view name) const;
  // The items of an array, or else itself.
  std::span<const Json> as_array() const { return is_array() ? std::span(items) : std::span(this, 1); }

  Kind kind = Kind::kNull;
  Position place = {};
  std::string key = {};
  std::string text = {};
  std::vector<Json> items = {};
  // An array that may be too large for memory has this in place of its items.
  std::shared_ptr<const Unread> unread = {};
};

// The memory that it takes.
size_t size_of(const Json& json);

// In the form of RFC 8785.
void append_canonical(std::string& out, const Json& json);

// The lexical forms that JSON-LD gives a number. It is no integer if it has a fraction, or over 21 digits.
std::optional<std::string> integer_form(const std::string& number);
std::string double_form(const std::string& number);

}  // namespace rqlstore::read::jsonld
