#pragma once

#include <chrono>
#include <cstdint>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <vector>

namespace rqlstore::server {

using Clock = std::chrono::steady_clock;

struct Options {
  std::string host = "127.0.0.1";
  std::string port = "8890";
  // That of --database, and then those of --read-database.
  std::vector<std::string> databases{1};
  std::chrono::milliseconds most_lag = std::chrono::seconds(5);
  std::optional<std::string> anonymous;
  // Zero is none.
  std::chrono::milliseconds timeout = std::chrono::seconds(60);
  uint64_t most_body_bytes = uint64_t{2} << 30;
  std::set<std::string> allowed_origins;
  size_t connections = 16;
  size_t most_waiting = 256;
};

// Exits after --help and --version. Throws std::invalid_argument.
Options read_options(std::span<char* const> arguments);

}  // namespace rqlstore::server
