#pragma once

#include "server/database/replicas.h"

namespace rqlstore::server {

struct Argument {
  // Not explicit, so that a call can list its arguments plainly. Throws a Refusal for text with a NUL.
  Argument(std::optional<std::string> text = {});
  Argument(std::string text) : Argument(std::optional(std::move(text))) {}
  Argument(const char* text) : Argument(text != nullptr ? std::optional<std::string>(text) : std::nullopt) {}
  static Argument binary(std::string bytes);

  std::optional<std::string> value;
  bool is_binary = false;
};

// A request's use of the database. In its SQL, "@." stands for the extension's schema. All of it may throw a
// Refusal, as it does when time is up or the client has left. What is still running at the end is cancelled.
class Session {
 public:
  // For kWrite it begins a transaction. An upload gets a second more for each megabyte.
  Session(Replicas& replicas, const Request& request, Purpose purpose);
  ~Session();
  Session(const Session&) = delete;
  Session& operator=(const Session&) = delete;

  // The first cell, if there is one.
  std::string value_of(std::string_view sql, const std::vector<Argument>& arguments = {});
  // Returns headers for the response.
  Fields commit();

  // The rows of the statement are lines. Appends some to `text`, and returns false once there are no more.
  void start(std::string_view sql, const std::vector<Argument>& arguments, bool is_kept = true);
  bool read_lines(std::string& text, size_t wanted_bytes);

  std::string literal(const std::string& text) const;
  // The database's warnings so far, as headers.
  Fields warnings() const;
  void note_waiting_for_client() { turn_.stalled_since = Clock::now(); }

 private:
  Result next_result();
  [[noreturn]] void fail(const PGresult* result);

  Replicas& replicas_;
  Pool& pool_;
  Pool::Turn turn_;
  Clock::time_point deadline_;
  std::unique_ptr<Connection> connection_;
};

// The statement's rows as the body. It streams unless it is short, and an error in a short one is a Refusal.
Response response_with_lines(std::unique_ptr<Session> session, std::string_view type);

}  // namespace rqlstore::server
