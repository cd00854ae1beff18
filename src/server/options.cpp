#include "server/options.h"

#include <charconv>
#include <cmath>
#include <stdexcept>

#include <fmt/format.h>

#include "types/ascii.h"

namespace rqlstore::server {

namespace {

constexpr const char* kUsage = R"(rqlstore-server serves the RDF stores of a PostgreSQL database over HTTP.

Usage: rqlstore-server --database CONNINFO [OPTION]...

  --database CONNINFO       the database, as libpq takes it
  --read-database CONNINFO  a standby of it, which takes queries; may be repeated
  --max-lag SECONDS         how far a standby may be behind (default: 5)
  --listen HOST:PORT        where to listen (default: 127.0.0.1:8890)
  --anonymous ROLE          the role of requests without credentials (default: they get 401)
  --timeout SECONDS         the time that a request may take in the database; 0 is none (default: 60)
  --max-body BYTES          the largest upload; may end in k, M or G (default: 2G)
  --allow-origin ORIGIN     lets pages of this origin use the server; may be repeated
  --connections NUMBER      how many requests the database works on at once (default: 16)
  --max-waiting NUMBER      how many more may wait for their turn (default: 256)
  --help, --version
)";

double number_of(std::string_view flag, std::string_view text, double least, bool takes_unit = false) {
  constexpr double kLargest = 1e15;
  double number = 0;
  const auto [end, error] = std::from_chars(text.begin(), text.end(), number);
  const size_t unit =
      takes_unit && end + 1 == text.end() ? std::string_view("kMG").find(*end) : std::string_view::npos;
  if (unit != std::string_view::npos) number = std::ldexp(number, 10 * static_cast<int>(unit + 1));
  if (error == std::errc() && (end == text.end() || unit != std::string_view::npos) && number >= least &&
      number <= kLargest)
    return number;
  throw std::invalid_argument(fmt::format("{} needs a number from {}, not \"{}\"", flag, least, text));
}

std::chrono::milliseconds duration_of(std::string_view flag, std::string_view seconds) {
  constexpr double kLongest = 1e8;
  return std::chrono::milliseconds(
      static_cast<int64_t>(std::ceil(std::min(number_of(flag, seconds, 0), kLongest) * 1000)));
}

void set_address(Options& options, std::string_view address) {
  const size_t colon = address.rfind(':');
  options.port = address.substr(colon + 1);
  if (number_of("the port of --listen", options.port, 0) > UINT16_MAX)
    throw std::invalid_argument("a port is at most 65535");
  if (colon == std::string_view::npos || colon == 0) return;
  options.host = address.starts_with('[') ? address.substr(1, colon - 2) : address.substr(0, colon);
}

std::string origin_of(std::string_view text) {
  if (text.ends_with('/')) text.remove_suffix(1);
  const size_t start = text.find("://");
  if (text == "*" || (start != std::string_view::npos && text.find('/', start + 3) == std::string_view::npos))
    return ascii::lower(text);
  throw std::invalid_argument(
      fmt::format("--allow-origin needs one such as https://example.org, not \"{}\"", text));
}

void set(Options& options, std::string_view flag, std::string_view value) {
  if (flag == "--listen") {
    set_address(options, value);
  } else if (flag == "--database") {
    options.databases[0] = value;
  } else if (flag == "--read-database") {
    options.databases.emplace_back(value);
  } else if (flag == "--max-lag") {
    options.most_lag = duration_of(flag, value);
  } else if (flag == "--anonymous") {
    if (value.empty()) throw std::invalid_argument("--anonymous needs a role");
    options.anonymous = value;
  } else if (flag == "--timeout") {
    options.timeout = duration_of(flag, value);
  } else if (flag == "--max-body") {
    options.most_body_bytes = static_cast<uint64_t>(number_of(flag, value, 0, true));
  } else if (flag == "--allow-origin") {
    options.allowed_origins.insert(origin_of(value));
  } else if (flag == "--connections") {
    options.connections = static_cast<size_t>(number_of(flag, value, 1));
  } else if (flag == "--max-waiting") {
    options.most_waiting = static_cast<size_t>(number_of(flag, value, 0));
  } else {
    throw std::invalid_argument(fmt::format("unknown option \"{}\"", flag));
  }
}

}  // namespace

Options read_options(std::span<char* const> arguments) {
  Options options;
  bool has_database = false;
  for (size_t i = 1; i < arguments.size(); ++i) {
    const std::string_view argument = arguments[i];
    if (argument == "--help" || argument == "-h" || argument == "--version") {
      fputs(argument == "--version" ? "rqlstore-server " RQLSTORE_VERSION "\n" : kUsage, stdout);
      exit(0);
    }
    const size_t equals = argument.find('=');
    if (equals == std::string_view::npos && ++i == arguments.size())
      throw std::invalid_argument(fmt::format("\"{}\" is no option, or needs a value", argument));
    set(options, argument.substr(0, equals),
        equals == std::string_view::npos ? arguments[i] : argument.substr(equals + 1));
    has_database |= argument.starts_with("--database");
  }
  if (!has_database) throw std::invalid_argument("--database is needed");
  return options;
}

}  // namespace rqlstore::server
