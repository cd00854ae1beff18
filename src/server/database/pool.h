#pragma once

#include <atomic>
#include <condition_variable>
#include <mutex>

#include "server/database/connection.h"

namespace rqlstore::server {

enum class Purpose : uint8_t { kRead, kWrite };

// Gives requests their turns at the database, and keeps each login's connections between them.
class Pool {
 public:
  // One request's place.
  struct Turn {
    Turn(int client, Purpose purpose) : client(client), purpose(purpose) {}
    // How long its transfer has waited for the client.
    Clock::duration stalled() const;

    const int client;
    const Purpose purpose;
    std::atomic<Clock::duration> stalled_before{};
    std::atomic<Clock::time_point> stalled_since{Clock::time_point::max()};
    // The pool's own.
    bool is_set_aside = false;
    bool is_broken = false;
    std::condition_variable woken;
  };

  explicit Pool(const Options& options) : options_(options) {}

  const Options& options() const { return options_; }

  // These throw a Refusal. A turn that has been entered must be left.
  void enter(Turn& turn, Clock::time_point deadline);
  std::unique_ptr<Connection> connect(size_t database, const std::optional<Credentials>& credentials);
  void leave(Turn& turn, std::unique_ptr<Connection> connection);

  // For a connection that a request has tried and does not use.
  void put_back(std::unique_ptr<Connection> connection);

  void close_old_connections();

 private:
  bool has_room(Purpose purpose) const;
  void set_slow_transfer_aside();
  void wake_next();
  std::unique_ptr<Connection> take_idle(size_t database, const std::optional<Credentials>& credentials);
  std::unique_ptr<Connection> connect_anew(size_t database, const std::optional<Credentials>& credentials);

  const Options& options_;
  std::mutex mutex_;

  std::vector<Turn*> running_;
  std::vector<Turn*> waiting_;
  // The most recently used is last.
  std::vector<std::unique_ptr<Connection>> idle_;
  // When the database last accepted each login.
  std::map<std::optional<Credentials>, Clock::time_point> accepted_;
};

// Whether the other end has closed the connection.
bool has_left(int client);

}  // namespace rqlstore::server
