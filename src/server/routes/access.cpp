#include "server/routes/access.h"

#include <arpa/inet.h>
#include <fmt/format.h>

#include "types/ascii.h"

namespace rqlstore::server {

namespace {

std::string host_of(const Request& request) { return ascii::lower(request.header("host")); }

bool names_loopback(std::string_view host) {
  const std::string name(host.substr(0, host.starts_with('[') ? host.find(']') + 1 : host.find(':')));
  in_addr address{};
  return name == "localhost" || name == "[::1]" || name == "0.0.0.0" ||
         (inet_pton(AF_INET, name.c_str(), &address) == 1 && ntohl(address.s_addr) >> 24 == IN_LOOPBACKNET);
}

// Empty unless --allow-origin has one with this host.
std::string allowed_origin_of(const std::string& host, const Options& options) {
  for (const char* scheme : {"https://", "http://"}) {
    if (options.allowed_origins.contains(scheme + host)) return scheme + host;
  }
  return {};
}

bool is_trusted(const Request& request, const Options& options) {
  const std::string origin = ascii::lower(request.header("origin"));
  return options.allowed_origins.contains(origin) || origin == "http://" + host_of(request) ||
         origin == "https://" + host_of(request);
}

}  // namespace

void check_origin(const Request& request, const Options& options) {
  const std::string host = host_of(request);
  if (host.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789.-_:[]") != std::string::npos)
    throw Refusal{kBadRequest, "the Host header is malformed"};
  // A foreign name that resolves to loopback would make its pages the same origin as ours.
  if (request.came_by_loopback && !host.empty() && !names_loopback(host) &&
      allowed_origin_of(host, options).empty())
    throw Refusal{kForbidden,
                  fmt::format("this server is not known as {}; --allow-origin would make it so", host)};
  const std::string_view site = request.header("sec-fetch-site");
  const bool is_link = request.header("sec-fetch-dest") == "document" && request.only_reads();
  const bool is_foreign = request.header("origin").empty()
                              ? (site == "cross-site" || site == "same-site") && !is_link
                              : !is_trusted(request, options);
  if (is_foreign && !options.allowed_origins.contains("*"))
    throw Refusal{kForbidden,
                  "pages of another origin cannot use this server, unless --allow-origin names it"};
}

void check_origin_for_writing(const Request& request, const Options& options) {
  if (request.credentials && !request.header("origin").empty() && !is_trusted(request, options))
    throw Refusal{kForbidden, "only an origin that --allow-origin names can write with credentials"};
}

void add_access_headers(const Request& request, const Options& options, Response& response) {
  Fields& headers = response.headers;
  headers.emplace_back("Vary", "Accept, Origin");
  headers.emplace_back("X-Content-Type-Options", "nosniff");
  if (value_in(headers, "Content-Security-Policy").empty())
    headers.emplace_back("Content-Security-Policy", "default-src 'none'; frame-ancestors 'none'");
  const std::string origin = ascii::lower(request.header("origin"));
  const bool is_named = origin != "*" && options.allowed_origins.contains(origin);
  if (origin.empty() || (!is_named && !options.allowed_origins.contains("*"))) return;
  headers.emplace_back("Access-Control-Allow-Origin", is_named ? origin : "*");
  if (is_named) headers.emplace_back("Access-Control-Allow-Credentials", "true");
  headers.emplace_back("Access-Control-Expose-Headers",
                       "Location, Rqlstore-Warning, Rqlstore-Sqlstate, Rqlstore-Position, Rqlstore-Lsn");
  if (request.method != "OPTIONS") return;
  headers.emplace_back("Access-Control-Allow-Methods", "GET, HEAD, POST, PUT, DELETE");
  headers.emplace_back("Access-Control-Allow-Headers", "Accept, Authorization, Content-Type, Rqlstore-Lsn");
  headers.emplace_back("Access-Control-Max-Age", "600");
}

std::string own_origin(const Request& request, const Options& options) {
  const std::string host = request.header("host").empty() ? "localhost" : host_of(request);
  const std::string allowed = allowed_origin_of(host, options);
  return !allowed.empty() ? allowed
                          : (request.header("x-forwarded-proto") == "https" ? "https://" : "http://") + host;
}

}  // namespace rqlstore::server
