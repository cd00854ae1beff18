#include "server/database/connection.h"

#include <array>
#include <thread>

#include <fmt/format.h>
#include <poll.h>

#include "server/http/text.h"

namespace rqlstore::server {

namespace {

constexpr size_t kMostWarnings = 10;

constexpr const char* kSetup = R"sql(
    SELECT pg_catalog.quote_ident(n.nspname), pg_catalog.current_setting('default_transaction_read_only'),
           pg_catalog.set_config('default_transaction_read_only', 'on', false),
           pg_catalog.set_config('rqlstore.restricted', 'on', false),
           pg_catalog.set_config('rqlstore.progress_interval', '0', false),
           pg_catalog.set_config('client_connection_check_interval', '1000', false)
    FROM pg_catalog.pg_extension e JOIN pg_catalog.pg_namespace n ON n.oid OPERATOR(pg_catalog.=) e.extnamespace
    WHERE e.extname OPERATOR(pg_catalog.=) 'rqlstore' AND e.extversion OPERATOR(pg_catalog.<>) '0.1.0')sql";

struct Parameters {
  Parameters(const std::string& database, const char* user, const char* password) {
    // What comes after the connection string overrides it. A host that has vanished is noticed in 25 s.
    for (const auto& [name, value] : std::initializer_list<std::pair<const char*, const char*>>{
             {"connect_timeout", "5"},
             {"keepalives_idle", "10"},
             {"keepalives_interval", "5"},
             {"keepalives_count", "3"},
             {"tcp_user_timeout", "25000"},
             {"fallback_application_name", "rqlstore-server"},
             {"dbname", database.c_str()},
             {"client_encoding", "UTF8"},
             {"user", user},
             {"password", password},
             {nullptr, nullptr}}) {
      names.push_back(name);
      values.push_back(value);
    }
  }

  std::vector<const char*> names;
  std::vector<const char*> values;
};

void keep_warning(void* connection, const PGresult* notice) noexcept {
  std::vector<std::string>& warnings = static_cast<Connection*>(connection)->warnings;
  const char* message = PQresultErrorField(notice, PG_DIAG_MESSAGE_PRIMARY);
  const char* hint = PQresultErrorField(notice, PG_DIAG_MESSAGE_HINT);
  if (message != nullptr && warnings.size() < kMostWarnings)
    warnings.push_back(hint != nullptr ? fmt::format("{}. {}", message, hint) : message);
}

// libpq does not tell a failed login from a database that is full or starting.
Refusal failure_of(const Options& options, size_t database, PGconn* failed, bool has_credentials) {
  const std::string_view reason = trimmed(PQerrorMessage(failed));
  fprintf(stderr, "rqlstore-server: %s\n", fit_for_header(reason).c_str());
  const bool is_full = reason.find("too many") != std::string_view::npos ||
                       reason.find("connection slots") != std::string_view::npos;
  const bool is_starting = reason.find("the database system is") != std::string_view::npos;
  // The server's language need not be English.
  const bool was_refused =
      PQconnectionUsedPassword(failed) != 0 || reason.find("FATAL") != std::string_view::npos;
  if (has_credentials && !is_full && !is_starting && was_refused && is_answering(options, database))
    return {kUnauthorized, "the database did not accept this login"};
  return {kUnavailable, "could not connect to the database"};
}

}  // namespace

Connection::Connection(const Options& options, size_t database, const std::optional<Credentials>& credentials)
    : database(database), login(credentials) {
  // For an empty user or password, libpq would look in its own environment.
  if (login ? login->user.empty() || login->password.empty() : !options.anonymous)
    throw Refusal{kUnauthorized, "a user and a password are needed"};
  const Parameters parameters(options.databases[database], (login ? login->user : *options.anonymous).c_str(),
                              login ? login->password.c_str() : nullptr);
  handle_.reset(PQconnectdbParams(parameters.names.data(), parameters.values.data(), 1));
  if (PQstatus(handle()) != CONNECTION_OK) throw failure_of(options, database, handle(), login.has_value());
  if (login && PQconnectionUsedPassword(handle()) == 0) {
    fputs("rqlstore-server: a login is refused, since pg_hba.conf let it in without its password\n", stderr);
    throw Refusal{kUnauthorized, "the database did not accept this login"};
  }
  const char* is_superuser = PQparameterStatus(handle(), "is_superuser");
  if (!login && (is_superuser == nullptr || std::string_view(is_superuser) != "off"))
    throw Refusal{kForbidden, "the anonymous role cannot be a superuser"};
  PQsetNoticeReceiver(handle(), keep_warning, this);
  prepare_session();
}

void Connection::prepare_session() {
  const Result result(PQexec(handle(), kSetup), PQclear);
  if (PQresultStatus(result.get()) != PGRES_TUPLES_OK)
    throw Refusal{kUnavailable, std::string(trimmed(PQerrorMessage(handle())))};
  if (PQntuples(result.get()) == 0)
    throw Refusal{kUnavailable,
                  "the database needs CREATE EXTENSION rqlstore, or ALTER EXTENSION rqlstore UPDATE"};
  extension_schema = PQgetvalue(result.get(), 0, 0);
  may_write = std::string_view(PQgetvalue(result.get(), 0, 1)) == "off";
}

bool Connection::is_idle() const {
  pollfd news{PQsocket(handle()), POLLIN, 0};
  return PQtransactionStatus(handle()) == PQTRANS_IDLE && poll(&news, 1, 0) == 0;
}

std::vector<std::string> Connection::ask(const char* sql) const {
  constexpr int kPatienceMs = 2000;
  std::vector<std::string> cells;
  for (bool is_alive = PQsendQuery(handle(), sql) != 0; is_alive;) {
    if (PQisBusy(handle()) != 0) {
      pollfd news{PQsocket(handle()), POLLIN, 0};
      is_alive = poll(&news, 1, kPatienceMs) > 0 && PQconsumeInput(handle()) != 0;
      continue;
    }
    const Result result(PQgetResult(handle()), PQclear);
    if (!result) return cells;
    for (int i = 0; PQntuples(result.get()) > 0 && i < PQnfields(result.get()); ++i)
      cells.emplace_back(PQgetvalue(result.get(), 0, i));
  }
  return {};
}

// PQcancel waits for the server without a limit.
void Connection::cancel() const noexcept {
  std::unique_ptr<PGcancel, void (*)(PGcancel*)> request(PQgetCancel(handle()), PQfreeCancel);
  if (!request) return;
  try {
    std::thread([request = std::move(request)] {
      std::array<char, 256> reason{};
      PQcancel(request.get(), reason.data(), reason.size());
    }).detach();
  } catch (const std::exception&) {
    fputs("rqlstore-server: a query is left to end with its connection\n", stderr);
  }
}

bool is_answering(const Options& options, size_t database) {
  const Parameters parameters(options.databases[database],
                              options.anonymous ? options.anonymous->c_str() : nullptr, nullptr);
  return PQpingParams(parameters.names.data(), parameters.values.data(), 1) == PQPING_OK;
}

}  // namespace rqlstore::server
