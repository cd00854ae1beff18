#pragma once

#include <cstddef>
#include <memory>
#include <string>

namespace bench {

class Connection {
 public:
  virtual ~Connection() = default;
  // Runs the statement unprepared, fetches every row as text, and counts them. Throws std::runtime_error.
  virtual size_t run(const std::string& statement) = 0;
};

std::unique_ptr<Connection> connect_libpq(const std::string& target);
// Its statements are SPARQL, and it counts bytes.
std::unique_ptr<Connection> connect_http(const std::string& url);
std::unique_ptr<Connection> connect_odbc(const std::string& target);

}  // namespace bench
