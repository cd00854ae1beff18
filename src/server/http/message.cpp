#include "server/http/message.h"

namespace rqlstore::server {

std::string_view value_in(const Fields& fields, std::string_view name) {
  for (const auto& [key, value] : fields) {
    if (key == name) return value;
  }
  return {};
}

std::vector<std::string> values_in(const Fields& fields, std::string_view name) {
  std::vector<std::string> values;
  for (const auto& [key, value] : fields) {
    if (key == name) values.push_back(value);
  }
  return values;
}

Response response_to(const Refusal& refusal) {
  Response response{refusal.status, refusal.headers, refusal.message + "\n"};
  response.headers.emplace_back("Content-Type", "text/plain; charset=utf-8");
  if (refusal.status == kUnauthorized)
    response.headers.emplace_back("WWW-Authenticate", R"(Basic realm="rqlstore", charset="UTF-8")");
  if (refusal.status == kUnavailable) response.headers.emplace_back("Retry-After", "1");
  return response;
}

}  // namespace rqlstore::server
