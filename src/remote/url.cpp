#include "remote/url.h"

#include <memory>

#include <fmt/format.h>

#include "remote/curl.h"
#include "types/ascii.h"

namespace rqlstore::remote {

std::optional<Url> Url::parse(const std::string& text) {
  const std::unique_ptr<CURLU, void (*)(CURLU*)> url(curl().url(), curl().url_cleanup);
  if (!url) throw std::bad_alloc();
  // An IRI's other characters go as UTF-8. A host that has any is refused.
  std::string encoded;
  for (const unsigned char c : text)
    encoded += c > ' ' && c < 0x7F ? std::string(1, static_cast<char>(c)) : fmt::format("%{:02X}", c);
  if (curl().url_set(url.get(), CURLUPART_URL, encoded.c_str(), 0) != CURLUE_OK) return std::nullopt;
  curl().url_set(url.get(), CURLUPART_FRAGMENT, nullptr, 0);
  const auto part = [&](CURLUPart which, unsigned flags = 0) -> std::optional<std::string> {
    char* value = nullptr;
    if (curl().url_get(url.get(), which, &value, flags) != CURLUE_OK) return std::nullopt;
    return std::unique_ptr<char, void (*)(void*)>(value, curl().free).get();
  };
  const std::string scheme = part(CURLUPART_SCHEME).value_or("");
  if ((scheme != "http" && scheme != "https") || part(CURLUPART_USER) || part(CURLUPART_PASSWORD) ||
      part(CURLUPART_ZONEID))
    return std::nullopt;
  return Url{part(CURLUPART_URL).value_or(""),
             fmt::format("{}://{}:{}", scheme, ascii::lower(part(CURLUPART_HOST).value_or("")),
                         part(CURLUPART_PORT, CURLU_DEFAULT_PORT).value_or("")),
             part(CURLUPART_PATH).value_or("/"), part(CURLUPART_QUERY).has_value()};
}

bool Url::lies_under(const Url& other) const {
  if (origin != other.origin || !path.starts_with(other.path)) return false;
  const std::string rest = ascii::lower(path.substr(other.path.size()));
  if (other.path == "/" || rest.empty()) return true;
  // Some servers would take these for a way up.
  for (const char* trick : {"%2e", "%2f", "%5c", "%25", "\\", "..;"}) {
    if (rest.find(trick) != std::string::npos) return false;
  }
  return other.path.ends_with('/') || rest.starts_with('/');
}

}  // namespace rqlstore::remote
