#pragma once

#include <deque>
#include <functional>
#include <optional>
#include <string>
#include <tuple>
#include <vector>

#include "server/http/spool.h"

namespace rqlstore::server {

// Names and values, in order.
using Fields = std::vector<std::pair<std::string, std::string>>;

// The first value of that name, or else nothing.
std::string_view value_in(const Fields& fields, std::string_view name);
std::vector<std::string> values_in(const Fields& fields, std::string_view name);

enum Status : uint16_t {
  kOk = 200,
  kCreated = 201,
  kNoContent = 204,
  kSeeOther = 303,
  kBadRequest = 400,
  kUnauthorized = 401,
  kForbidden = 403,
  kNotFound = 404,
  kMethodNotAllowed = 405,
  kNotAcceptable = 406,
  kConflict = 409,
  kTooLarge = 413,
  kUnsupportedType = 415,
  kInternalError = 500,
  kBadGateway = 502,
  kUnavailable = 503,
  kTimedOut = 504,
};

struct Credentials {
  std::string user;
  std::string password;

  bool operator==(const Credentials&) const = default;
  bool operator<(const Credentials& other) const {
    return std::tie(user, password) < std::tie(other.user, other.password);
  }
};

// A body, or one file of a form.
struct Part {
  std::string type;
  Spool content;
};

struct Request {
  std::string method;
  std::string path;  // as it was sent
  Fields arguments;
  Fields headers;  // with names in lower case
  std::optional<Credentials> credentials;
  int socket = -1;
  bool came_by_loopback = false;
  std::deque<Part> parts;

  std::string_view header(std::string_view name) const { return value_in(headers, name); }
  bool only_reads() const { return method == "GET" || method == "HEAD"; }
};

struct Response {
  Status status = kOk;
  Fields headers = {};
  std::string body = {};
  // Replaces its argument by the next piece, or returns false at the end. If it throws, the transfer is
  // broken.
  std::function<bool(std::string&)> more = {};
};

// What ends a request early.
struct Refusal {
  Status status;
  std::string message;
  Fields headers = {};
};

Response response_to(const Refusal& refusal);

}  // namespace rqlstore::server
