#include <libpq-fe.h>

#include <stdexcept>

#include "connection.h"

namespace bench {
namespace {

class LibpqConnection : public Connection {
 public:
  explicit LibpqConnection(const std::string& target) : connection_(PQconnectdb(target.c_str()), PQfinish) {
    if (PQstatus(connection_.get()) != CONNECTION_OK) fail();
  }

  size_t run(const std::string& statement) override {
    const std::unique_ptr<PGresult, decltype(&PQclear)> result(PQexec(connection_.get(), statement.c_str()),
                                                               PQclear);
    const ExecStatusType status = PQresultStatus(result.get());
    if (status != PGRES_TUPLES_OK && status != PGRES_COMMAND_OK) fail();
    return PQntuples(result.get());
  }

 private:
  [[noreturn]] void fail() const { throw std::runtime_error(PQerrorMessage(connection_.get())); }

  std::unique_ptr<PGconn, decltype(&PQfinish)> connection_;
};

}  // namespace

std::unique_ptr<Connection> connect_libpq(const std::string& target) {
  return std::make_unique<LibpqConnection>(target);
}

}  // namespace bench
