#include "server/database/session.h"

#include <array>
#include <climits>

#include <fmt/format.h>
#include <poll.h>

#include "server/database/failure.h"
#include "server/http/text.h"
#include "types/utf8.h"

namespace rqlstore::server {

namespace {

constexpr size_t kShortBody = size_t{256} << 10;
constexpr size_t kPieceBytes = size_t{64} << 10;

Clock::time_point deadline_of(const Options& options, const Request& request) {
  if (options.timeout.count() == 0) return Clock::now() + std::chrono::years(10);
  uint64_t bytes = 0;
  for (const Part& part : request.parts) bytes += part.content.size();
  return Clock::now() + options.timeout + std::chrono::seconds(bytes >> 20);
}

}  // namespace

Argument::Argument(std::optional<std::string> text) : value(std::move(text)) {
  if (value && value->find('\0') != std::string::npos)
    throw Refusal{kBadRequest, "the text cannot hold a NUL"};
}

Argument Argument::binary(std::string bytes) {
  Argument argument;
  argument.value = std::move(bytes);
  argument.is_binary = true;
  return argument;
}

Session::Session(Replicas& replicas, const Request& request, Purpose purpose)
    : replicas_(replicas),
      pool_(replicas.pool()),
      turn_(request.socket, purpose),
      deadline_(deadline_of(pool_.options(), request)) {
  pool_.enter(turn_, deadline_);
  try {
    connection_ = replicas.connect(request, purpose);
    if (purpose == Purpose::kWrite) value_of(connection_->may_write ? "BEGIN READ WRITE" : "BEGIN");
  } catch (...) {
    pool_.leave(turn_, std::move(connection_));
    throw;
  }
}

Session::~Session() {
  const PGTransactionStatusType status = PQtransactionStatus(connection_->handle());
  if (status == PQTRANS_INTRANS || status == PQTRANS_INERROR)
    PQclear(PQexec(connection_->handle(), "ROLLBACK"));
  pool_.leave(turn_, std::move(connection_));
}

void Session::start(std::string_view sql, const std::vector<Argument>& arguments, bool is_kept) {
  PGconn* handle = connection_->handle();
  auto prepared = connection_->prepared.find(sql);
  const std::string name = prepared != connection_->prepared.end() ? prepared->second
                           : is_kept ? fmt::format("s{}", connection_->prepared.size())
                                     : "";
  if (prepared == connection_->prepared.end()) {
    // A statement that is not kept may have a user's text, which comes after all of ours.
    std::string text(sql);
    for (size_t at = 0; (at = text.find("@.", at)) != std::string::npos;
         at += connection_->extension_schema.size()) {
      text.replace(at, 1, connection_->extension_schema);
      if (!is_kept) break;
    }
    if (PQsendPrepare(handle, name.c_str(), text.c_str(), 0, nullptr) == 0) fail(nullptr);
    while (next_result()) continue;
    if (is_kept) connection_->prepared.emplace(sql, name);
  }
  std::vector<const char*> values;
  std::vector<int> sizes;
  std::vector<int> formats;
  for (const Argument& argument : arguments) {
    values.push_back(argument.value ? argument.value->c_str() : nullptr);
    sizes.push_back(argument.value ? static_cast<int>(argument.value->size()) : 0);
    formats.push_back(argument.is_binary ? 1 : 0);
  }
  if (PQsendQueryPrepared(handle, name.c_str(), static_cast<int>(values.size()), values.data(), sizes.data(),
                          formats.data(), 0) == 0)
    fail(nullptr);
  PQsetSingleRowMode(handle);
}

// Null at the end of the statement.
Result Session::next_result() {
  PGconn* handle = connection_->handle();
  while (PQisBusy(handle) != 0) {
    const auto left =
        std::chrono::ceil<std::chrono::milliseconds>(deadline_ + turn_.stalled() - Clock::now()).count();
    if (left <= 0) {
      throw Refusal{kTimedOut, fmt::format("the request took over {} s",
                                           static_cast<double>(pool_.options().timeout.count()) / 1000)};
    }
    std::array<pollfd, 2> news{{{PQsocket(handle), POLLIN, 0}, {turn_.client, POLLRDHUP, 0}}};
    poll(news.data(), news.size(), static_cast<int>(std::min<int64_t>(left, INT_MAX)));
    if (news[1].revents != 0) throw Refusal{kBadRequest, "the client has left"};
    if (PQconsumeInput(handle) == 0) fail(nullptr);
  }
  Result result(PQgetResult(handle), PQclear);
  if (result && PQresultStatus(result.get()) == PGRES_FATAL_ERROR) fail(result.get());
  return result;
}

void Session::fail(const PGresult* result) {
  const Refusal refusal = refusal_for(result, !connection_->login);
  // All that is left of the statement is its end, unless the connection is lost.
  while (result != nullptr && Result(PQgetResult(connection_->handle()), PQclear)) continue;
  throw Refusal(refusal);
}

bool Session::read_lines(std::string& text, size_t wanted_bytes) {
  turn_.stalled_before = turn_.stalled();
  turn_.stalled_since = Clock::time_point::max();
  while (text.size() < wanted_bytes) {
    const Result result = next_result();
    if (!result) return false;
    if (PQntuples(result.get()) > 0 && PQnfields(result.get()) > 0)
      text.append(PQgetvalue(result.get(), 0, 0), PQgetlength(result.get(), 0, 0)).append(1, '\n');
  }
  return true;
}

std::string Session::value_of(std::string_view sql, const std::vector<Argument>& arguments) {
  start(sql, arguments);
  std::string text;
  read_lines(text, SIZE_MAX);
  return text.empty() ? text : text.substr(0, text.size() - 1);
}

// Whatever time is left, since the client could not tell what had become of its change.
Fields Session::commit() {
  const Result result(PQexec(connection_->handle(), "COMMIT"), PQclear);
  if (PQresultStatus(result.get()) != PGRES_COMMAND_OK) throw refusal_for(result.get(), !connection_->login);
  return replicas_.note_write(*connection_);
}

std::string Session::literal(const std::string& text) const {
  const Argument checked(text);
  const std::unique_ptr<char, void (*)(void*)> quoted(
      PQescapeLiteral(connection_->handle(), text.data(), text.size()), PQfreemem);
  if (!quoted) throw Refusal{kBadRequest, "the text is not UTF-8"};
  return quoted.get();
}

Fields Session::warnings() const {
  constexpr size_t kLongestWarning = 300;
  // A proxy refuses a long head: nginx one of 4 kB.
  constexpr size_t kMostBytes = 2500;
  Fields headers;
  size_t bytes = 0;
  for (const std::string& warning : connection_->warnings) {
    std::string fit = fit_for_header(utf8::excerpt(warning, kLongestWarning));
    if ((bytes += fit.size()) > kMostBytes) break;
    headers.emplace_back("Rqlstore-Warning", std::move(fit));
  }
  return headers;
}

Response response_with_lines(std::unique_ptr<Session> session, std::string_view type) {
  Response response;
  const bool has_more = session->read_lines(response.body, kShortBody);
  response.headers = session->warnings();
  response.headers.emplace_back("Content-Type",
                                std::string(type) + (type.starts_with("text/") ? "; charset=utf-8" : ""));
  if (!has_more) return response;
  session->note_waiting_for_client();
  response.more = [session = std::shared_ptr(std::move(session))](std::string& piece) mutable {
    piece.clear();
    if (!session) return false;
    session->read_lines(piece, kPieceBytes) ? session->note_waiting_for_client() : session.reset();
    return true;
  };
  return response;
}

}  // namespace rqlstore::server
