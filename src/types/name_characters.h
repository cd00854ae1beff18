#pragma once

#include <string_view>

// The characters of names, on which XML, Turtle and SPARQL agree. The productions are Turtle's.
namespace rqlstore::name_characters {

constexpr bool is_digit(char32_t c) { return c >= '0' && c <= '9'; }
constexpr bool is_letter(char32_t c) { return (c | 0x20) >= 'a' && (c | 0x20) <= 'z'; }
constexpr bool is_hex(char32_t c) { return is_digit(c) || ((c | 0x20) >= 'a' && (c | 0x20) <= 'f'); }

constexpr bool is_pn_chars_base(char32_t c) {
  if (c < 0xC0) return is_letter(c);
  return (c <= 0x2FF && c != 0xD7 && c != 0xF7) || (c >= 0x370 && c <= 0x1FFF && c != 0x37E) || c == 0x200C ||
         c == 0x200D || (c >= 0x2070 && c <= 0x218F) || (c >= 0x2C00 && c <= 0x2FEF) ||
         (c >= 0x3001 && c <= 0xD7FF) || (c >= 0xF900 && c <= 0xFDCF) || (c >= 0xFDF0 && c <= 0xFFFD) ||
         (c >= 0x10000 && c <= 0xEFFFF);
}
constexpr bool is_pn_chars_u(char32_t c) { return is_pn_chars_base(c) || c == '_'; }
constexpr bool is_pn_chars(char32_t c) {
  return is_pn_chars_u(c) || is_digit(c) || c == '-' || c == 0xB7 || (c >= 0x300 && c <= 0x36F) ||
         c == 0x203F || c == 0x2040;
}

// The length of the first character of well-formed UTF-8 that is not empty.
constexpr size_t character_bytes(std::string_view text) {
  const auto lead = static_cast<unsigned char>(text[0]);
  return lead < 0x80 ? 1 : lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
}

// Takes the first character off well-formed UTF-8 that is not empty.
constexpr char32_t take_character(std::string_view& text) {
  const auto lead = static_cast<unsigned char>(text[0]);
  const size_t size = character_bytes(text);
  char32_t c = size == 1 ? lead : lead & (0x7FU >> size);
  for (size_t i = 1; i < size; ++i) c = (c << 6) | (text[i] & 0x3F);
  text.remove_prefix(size);
  return c;
}

// Whether the text is an XML name without a colon.
constexpr bool is_nc_name(std::string_view text) {
  if (text.empty() || !is_pn_chars_u(take_character(text))) return false;
  while (!text.empty()) {
    if (const char32_t c = take_character(text); c != '.' && !is_pn_chars(c)) return false;
  }
  return true;
}

}  // namespace rqlstore::name_characters
