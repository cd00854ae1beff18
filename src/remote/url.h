#pragma once

#include <optional>
#include <string>

namespace rqlstore::remote {

// As libcurl reads it, so that what is checked is what is reached.
struct Url {
  // Absent unless it is of http or https, and has no user or password.
  static std::optional<Url> parse(const std::string& text);

  // Whether it has the other's scheme, host and port, and its path or one below that.
  bool lies_under(const Url& other) const;

  std::string whole;   // without the fragment
  std::string origin;  // in lower case, with the port
  std::string path;
  bool has_query = false;
};

}  // namespace rqlstore::remote
