#pragma once

#include <map>

#include <libpq-fe.h>

#include "server/http/message.h"
#include "server/options.h"

namespace rqlstore::server {

using Result = std::unique_ptr<PGresult, void (*)(PGresult*)>;

// A connection that is ready for strangers' queries: it is read-only, and refuses sql: calls and files.
class Connection {
 public:
  // Without credentials it is the anonymous role's. Throws a Refusal.
  Connection(const Options& options, size_t database, const std::optional<Credentials>& credentials);
  Connection(const Connection&) = delete;
  Connection& operator=(const Connection&) = delete;

  PGconn* handle() const { return handle_.get(); }
  // False if it is in use, or the database has ended it.
  bool is_idle() const;
  void cancel() const noexcept;

  // The first row of a quick statement. Empty if there is none within two seconds.
  std::vector<std::string> ask(const char* sql) const;

  // Its position among the options' databases.
  const size_t database;
  const std::optional<Credentials> login;
  const Clock::time_point opened = Clock::now();
  Clock::time_point last_used = opened;
  std::string extension_schema;
  // Whether the role's own settings allow it to write.
  bool may_write = false;
  // The names of the prepared statements, by their text.
  std::map<std::string, std::string, std::less<>> prepared;
  std::vector<std::string> warnings;

 private:
  void prepare_session();

  std::unique_ptr<PGconn, void (*)(PGconn*)> handle_{nullptr, PQfinish};
};

// Whether the database takes connections.
bool is_answering(const Options& options, size_t database);

}  // namespace rqlstore::server
