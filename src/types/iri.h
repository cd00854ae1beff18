#pragma once

#include <string>
#include <string_view>

namespace rqlstore::iri {

// Whether the byte may not stand in an IRI, by the IRIREF production of Turtle and SPARQL.
constexpr bool is_forbidden(unsigned char c) {
  return c <= ' ' || c == '<' || c == '>' || c == '"' || c == '{' || c == '}' || c == '|' || c == '^' ||
         c == '`' || c == '\\';
}

// The offset of the first forbidden byte, or npos.
size_t find_forbidden(std::string_view text);

// Resolves by RFC 3986 against a base that has a scheme. A reference with a scheme is left as it is.
std::string resolve(std::string_view reference, std::string_view base);

// Appends the text with its forbidden bytes, and those in `reserved`, percent-encoded.
void append_escaped(std::string& out, std::string_view text, std::string_view reserved = {});

}  // namespace rqlstore::iri
