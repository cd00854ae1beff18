#pragma once

#include <string>
#include <string_view>

// Escaping as in Canonical XML, after which a parser gives back exactly the text.
namespace rqlstore::xml {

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
