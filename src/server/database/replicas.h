#pragma once

#include <deque>

#include "server/database/pool.h"

namespace rqlstore::server {

// Chooses among a primary and its standbys. The server has no login of its own, so it learns their state on
// the connections of requests.
class Replicas {
 public:
  explicit Replicas(Pool& pool) : pool_(pool), states_(pool.options().databases.size()) {}

  Pool& pool() const { return pool_; }

  // To a standby that has what the client must see, or else to the primary. Throws a Refusal.
  std::unique_ptr<Connection> connect(const Request& request, Purpose purpose);
  // Call after a commit. Returns the header that lets the client ask any server for what it has written.
  Fields note_write(const Connection& connection);

 private:
  using Login = std::optional<Credentials>;
  // In the write-ahead log.
  using Position = uint64_t;

  struct State {
    Clock::time_point asked;
    bool is_up = false;
    bool is_standby = false;
    Position position = 0;
  };

  bool is_due(size_t database);
  bool update(const Connection& connection);
  void survey(const Login& login, bool is_urgent);
  // Null if it cannot be had.
  std::unique_ptr<Connection> try_connect(size_t database, const Login& login);
  std::unique_ptr<Connection> connect_to_standby(const Request& request);
  Position needed_by(const Request& request);
  State state_of(size_t database);

  Pool& pool_;
  std::mutex mutex_;
  std::vector<State> states_;
  // A promotion starts a new timeline, so a former primary that comes back is not taken for the present one.
  std::atomic<size_t> primary_ = 0;
  std::string timeline_;
  // What the first database and its standbys have in common.
  std::string system_;
  std::atomic<size_t> turn_ = 0;
  // The primary's positions within the permitted lag.
  std::deque<std::pair<Clock::time_point, Position>> recent_;
  // By user; the empty one is anonymous.
  std::map<std::string, Position> written_;
};

}  // namespace rqlstore::server
