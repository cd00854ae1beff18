#pragma once

#include <optional>
#include <string>
#include <vector>

namespace rqlstore::read::jsonld {

// The JSON-LD in an HTML page.
struct Page {
  explicit Page(std::string_view html);

  // Parts of the page.
  std::vector<std::string_view> scripts;
  // What its first base element says.
  std::optional<std::string> base;
};

}  // namespace rqlstore::read::jsonld
