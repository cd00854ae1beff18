#pragma once

#include <string>
#include <string_view>

namespace rqlstore::ascii {

// Folds only A to Z, as SQL does, whatever the locale.
inline std::string lower(std::string_view text) {
  std::string folded(text);
  for (char& c : folded) {
    if (c >= 'A' && c <= 'Z') c = static_cast<char>(c - 'A' + 'a');
  }
  return folded;
}

}  // namespace rqlstore::ascii
