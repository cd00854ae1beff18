#include "types/json_text.h"

#include <algorithm>

#include <fmt/core.h>

#include "types/escapes.h"

namespace rqlstore {

void append_json_string(std::string& out, std::string_view text) {
  out += '"';
  for (const char* at = text.begin(); at != text.end(); ++at) {
    const char* special =
        std::find_if(at, text.end(), [](unsigned char c) { return c < ' ' || c == '"' || c == '\\'; });
    out.append(at, special - at);
    if ((at = special) == text.end()) break;
    const size_t known = escapes::kMeanings.find(*at);
    out += known == std::string_view::npos ? fmt::format("\\u{:04x}", static_cast<int>(*at))
                                           : std::string{'\\', escapes::kLetters[known]};
  }
  out += '"';
}

}  // namespace rqlstore
