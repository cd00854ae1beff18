#include "types/iri.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "types/term_syntax.h"

namespace rqlstore::iri {
namespace {

constexpr auto kForbidden = [] {
  std::array<bool, 256> table{};
  for (size_t c = 0; c < table.size(); ++c) table[c] = is_forbidden(c);
  return table;
}();

// Each part keeps its delimiter, so that an empty part differs from an absent one.
struct Parts {
  explicit Parts(std::string_view rest) {
    const auto take = [&rest](size_t size) {
      const std::string_view part = rest.substr(0, size);
      rest.remove_prefix(part.size());
      return part;
    };
    if (has_scheme(rest)) scheme = take(rest.find(':') + 1);
    if (rest.starts_with("//")) authority = take(rest.find_first_of("/?#", 2));
    path = take(rest.find_first_of("?#"));
    query = take(rest.find('#'));
    fragment = rest;
  }

  std::string_view scheme, authority, path, query, fragment;
};

// RFC 3986, section 5.2.4.
std::string remove_dot_segments(std::string_view path) {
  std::string out;
  while (!path.empty() && path != "." && path != "..") {
    if (path.starts_with("./") || path.starts_with("../")) {
      path.remove_prefix(path.find('/') + 1);
      continue;
    }
    const std::string_view segment = path.substr(0, path.find('/', 1));
    path.remove_prefix(segment.size());
    if (segment != "/." && segment != "/..") {
      out += segment;
      continue;
    }
    if (segment == "/..") {
      const size_t slash = out.rfind('/');
      out.resize(slash == std::string::npos ? 0 : slash);
    }
    if (path.empty()) path = "/";
  }
  return out;
}

}  // namespace

size_t find_forbidden(std::string_view text) {
  const auto* found = std::find_if(text.begin(), text.end(),
                                   [](char c) { return kForbidden[static_cast<unsigned char>(c)]; });
  return found == text.end() ? std::string_view::npos : found - text.begin();
}

std::string resolve(std::string_view reference, std::string_view base) {
  if (has_scheme(reference)) return std::string(reference);
  if (reference.empty() || reference[0] == '#')
    return std::string(base.substr(0, base.find('#'))).append(reference);
  const Parts from(base);
  const Parts to(reference);
  std::string out(from.scheme);
  out += to.authority.empty() ? from.authority : to.authority;
  if (!to.authority.empty() || to.path.starts_with('/')) {
    out += remove_dot_segments(to.path);
  } else if (to.path.empty()) {
    out += from.path;
  } else {
    const bool is_bare_host = !from.authority.empty() && from.path.empty();
    std::string merged(is_bare_host ? "/" : from.path.substr(0, from.path.rfind('/') + 1));
    out += remove_dot_segments(merged.append(to.path));
  }
  return out.append(to.query).append(to.fragment);
}

void append_escaped(std::string& out, std::string_view text, std::string_view reserved) {
  for (const char c : text) {
    const auto byte = static_cast<unsigned char>(c);
    if (kForbidden[byte] || std::find(reserved.begin(), reserved.end(), c) != reserved.end()) {
      out += fmt::format("%{:02X}", byte);
    } else {
      out += c;
    }
  }
}

}  // namespace rqlstore::iri
