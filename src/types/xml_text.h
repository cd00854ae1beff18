#pragma once

#include <algorithm>
#include <string>
#include <string_view>

namespace rqlstore::xml {

inline constexpr std::string_view kNamespace = "http://www.w3.org/XML/1998/namespace";

inline bool is_reserved_namespace(std::string_view name) {
  return name == kNamespace || name == "http://www.w3.org/2000/xmlns/";
}

inline bool is_forbidden_control(char c) {
  return static_cast<unsigned char>(c) < ' ' && c != '\n' && c != '\r' && c != '\t';
}

// Whether XML 1.0 has a way to write the UTF-8 text.
inline bool can_hold(std::string_view text) {
  return std::none_of(text.begin(), text.end(), is_forbidden_control) &&
         text.find("\uFFFE") == std::string_view::npos && text.find("\uFFFF") == std::string_view::npos;
}

// As in Canonical XML, after which a parser gives back exactly the text.
inline void append_escaped(std::string& out, std::string_view text, bool is_attribute) {
  for (const char c : text) {
    if (c == '&')
      out += "&amp;";
    else if (c == '<')
      out += "&lt;";
    else if (c == '\r')
      out += "&#xD;";
    else if (c == '>' && !is_attribute)
      out += "&gt;";
    else if (c == '"' && is_attribute)
      out += "&quot;";
    else if (c == '\t' && is_attribute)
      out += "&#x9;";
    else if (c == '\n' && is_attribute)
      out += "&#xA;";
    else
      out += c;
  }
}

inline void append_text(std::string& out, std::string_view text) { append_escaped(out, text, false); }

// With a space before it.
inline void append_attribute(std::string& out, std::string_view name, std::string_view value) {
  append_escaped(out.append(" ").append(name).append("=\""), value, true);
  out += '"';
}

}  // namespace rqlstore::xml
