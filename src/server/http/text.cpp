#include "server/http/text.h"

#include <algorithm>
#include <charconv>

#include <fmt/format.h>

#include "types/ascii.h"
#include "types/json_text.h"

namespace rqlstore::server {

std::string percent_decoded(std::string_view text, bool plus_is_space) {
  std::string decoded;
  decoded.reserve(text.size());
  for (size_t at = 0; at < text.size(); ++at) {
    auto byte = static_cast<unsigned char>(plus_is_space && text[at] == '+' ? ' ' : text[at]);
    if (byte == '%') {
      const std::string_view digits = text.substr(at + 1, 2);
      if (digits.size() < 2 || std::from_chars(digits.begin(), digits.end(), byte, 16).ptr != digits.end())
        throw Refusal{kBadRequest, "a \"%\" in a URL or form must be followed by two hexadecimal digits"};
      at += 2;
    }
    if (byte == 0) throw Refusal{kBadRequest, "a URL or form cannot hold a NUL"};
    decoded += static_cast<char>(byte);
  }
  return decoded;
}

Fields read_form(std::string_view text) {
  constexpr size_t kMostFields = 10000;
  if (static_cast<size_t>(std::ranges::count(text, '&')) > kMostFields)
    throw Refusal{kTooLarge, fmt::format("a form can have at most {} fields", kMostFields)};
  Fields fields;
  for (const std::string_view field : split(text, '&')) {
    const size_t equals = std::min(field.find('='), field.size());
    if (!field.empty())
      fields.emplace_back(percent_decoded(field.substr(0, equals), true),
                          percent_decoded(field.substr(std::min(equals + 1, field.size())), true));
  }
  return fields;
}

std::string fit_for_header(std::string_view text) {
  std::string fit;
  for (const unsigned char c : text)
    fit += c >= ' ' && c < 0x7F && c != '%' && c != ',' ? std::string(1, static_cast<char>(c))
                                                        : fmt::format("%{:02X}", c);
  return fit;
}

std::string json_string(std::string_view text) {
  std::string json;
  append_json_string(json, text);
  return json;
}

std::string_view trimmed(std::string_view text) {
  text.remove_prefix(std::min(text.find_first_not_of(" \t\r\n"), text.size()));
  return text.substr(0, text.find_last_not_of(" \t\r\n") + 1);
}

std::vector<std::string_view> split(std::string_view text, char separator) {
  std::vector<std::string_view> pieces;
  for (size_t end = 0; end != std::string_view::npos; text.remove_prefix(std::min(end + 1, text.size())))
    pieces.push_back(text.substr(0, end = text.find(separator)));
  return pieces;
}

std::string media_type_of(std::string_view header) {
  return ascii::lower(trimmed(header.substr(0, header.find(';'))));
}

std::string parameter_of(std::string_view header, std::string_view name) {
  for (const std::string_view piece : split(header, ';')) {
    std::string parameter = ascii::lower(trimmed(piece));
    std::erase(parameter, '"');
    if (parameter.starts_with(std::string(name) + '=')) return parameter.substr(name.size() + 1);
  }
  return {};
}

}  // namespace rqlstore::server
