#include "loader/read/jsonld/json.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

#include <fmt/core.h>

#include "types/json_text.h"

namespace rqlstore::read::jsonld {

namespace {

constexpr int kMostPlainDigits = 21;

// The fewest digits that give the same double, and the power of ten of the first.
struct Decimal {
  explicit Decimal(const std::string& number) {
    double value = 0;
    std::from_chars(number.data(), number.data() + number.size(), value);
    std::array<char, 32> text{};
    char* end = std::to_chars(text.begin(), text.end(), std::abs(value), std::chars_format::scientific).ptr;
    const char* mark = std::find(text.data(), end, 'e');
    digits.assign(text.data(), mark - text.data());
    std::erase(digits, '.');
    std::from_chars(mark + (mark[1] == '+' ? 2 : 1), end, exponent);
    sign = value < 0 ? "-" : "";
  }

  bool is_integer() const { return exponent + 1 >= std::ssize(digits) && exponent < kMostPlainDigits; }

  // As ECMAScript writes it.
  std::string text() const {
    constexpr int kLowestPlainExponent = -6;
    if (is_integer()) return sign + digits + std::string(exponent + 1 - digits.size(), '0');
    if (exponent >= kMostPlainDigits || exponent < kLowestPlainExponent)
      return fmt::format("{}{}{}{}e{:+}", sign, digits[0], digits.size() > 1 ? "." : "", digits.substr(1),
                         exponent);
    if (exponent < 0) return sign + "0." + std::string(-exponent - 1, '0') + digits;
    return sign + std::string(digits).insert(exponent + 1, ".");
  }

  std::string sign;
  std::string digits;
  int exponent = 0;
};

// In UTF-16, the characters from U+E000 to U+FFFF come after all others.
bool precedes_in_utf16(const Json* left, const Json* right) {
  const auto rank = [](unsigned char c) { return c == 0xEE || c == 0xEF ? c + 0x10 : c; };
  return std::ranges::lexicographical_compare(left->key, right->key, {}, rank, rank);
}

}  // namespace

const Json* Json::find(std::string_view name) const {
  const auto found = std::ranges::lower_bound(items, name, std::less<>(), &Json::key);
  return is_object() && found != items.end() && found->key == name ? &*found : nullptr;
}

size_t size_of(const Json& json) {
  size_t bytes = sizeof json + json.key.size() + json.text.size();
  for (const Json& item : json.items) bytes += size_of(item);
  return bytes;
}

void append_canonical(std::string& out, const Json& json) {
  if (json.is_string()) return append_json_string(out, json.text);
  if (!json.is_array() && !json.is_object()) {
    out += json.kind == Json::Kind::kNumber ? Decimal(json.text).text()
           : json.is_null()                 ? "null"
           : json.kind == Json::Kind::kTrue ? "true"
                                            : "false";
    return;
  }
  std::vector<const Json*> items;
  items.reserve(json.items.size());
  for (const Json& item : json.items) items.push_back(&item);
  if (json.is_object()) std::ranges::sort(items, precedes_in_utf16);
  out += json.is_object() ? '{' : '[';
  for (const Json* item : items) {
    if (item != items[0]) out += ',';
    if (json.is_object()) append_json_string(out, item->key);
    append_canonical(out.append(json.is_object() ? ":" : ""), *item);
  }
  out += json.is_object() ? '}' : ']';
}

std::optional<std::string> integer_form(const std::string& number) {
  // These keep the digits that a double would lose.
  if (number.size() <= kMostPlainDigits && number.find_first_of(".eE") == std::string::npos) return number;
  const Decimal decimal(number);
  return decimal.is_integer() ? std::optional(decimal.text()) : std::nullopt;
}

std::string double_form(const std::string& number) {
  const Decimal decimal(number);
  return fmt::format("{}{}.{}E{}", decimal.sign, decimal.digits[0],
                     decimal.digits.size() > 1 ? decimal.digits.substr(1) : "0", decimal.exponent);
}

}  // namespace rqlstore::read::jsonld
