#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <string_view>

namespace rqlstore::remote {

struct Request {
  std::string url;
  const char* accept;
  // Sent by POST, unless it is empty.
  std::string form = {};
  // For an answer that is held in memory. The server's own limit applies too.
  int64_t most_bytes = INT64_MAX;
  // Whether a page that links to its JSON-LD counts as a redirect to that.
  bool follows_json_ld = false;
};

// Whether it starts with http:// or https://.
bool is_url(std::string_view text);

// Whether it lies under a foreign server that the role may use.
bool is_allowed(const std::string& url);

// For a value in a form.
std::string form_encoded(std::string_view text);

// Hands the answer's body to `take`, piece by piece, and returns the URL that it came from. Each URL on the
// way must lie under a foreign server that the role may use. Throws Error for any failure, or status but
// success.
std::string fetch(Request request, const std::function<void(std::string_view)>& take);

}  // namespace rqlstore::remote
