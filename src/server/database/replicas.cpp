#include "server/database/replicas.h"

#include <algorithm>
#include <charconv>

namespace rqlstore::server {

namespace {

constexpr std::chrono::seconds kStateLasts{1};
constexpr std::chrono::seconds kLongestTry{5};
// A database that does not answer at all may take up a tenth of one client's time.
constexpr int kRestPerWait = 10;

// The timeline is empty on a standby.
constexpr const char* kState = R"sql(
    SELECT CASE WHEN standby THEN pg_catalog.pg_last_wal_replay_lsn() ELSE pg_catalog.pg_current_wal_flush_lsn() END,
           CASE WHEN NOT standby THEN pg_catalog.left(pg_catalog.pg_walfile_name(pg_catalog.pg_current_wal_lsn()), 8) END,
           (pg_catalog.pg_control_system()).system_identifier
    FROM pg_catalog.pg_is_in_recovery() standby)sql";

std::optional<uint64_t> position_of(std::string_view text) {
  uint32_t high = 0;
  uint32_t low = 0;
  const auto first = std::from_chars(text.begin(), text.end(), high, 16);
  if (first.ec != std::errc() || first.ptr == text.end() || *first.ptr != '/') return std::nullopt;
  const auto second = std::from_chars(first.ptr + 1, text.end(), low, 16);
  return second.ec == std::errc() && second.ptr == text.end() ? std::optional(uint64_t{high} << 32 | low)
                                                              : std::nullopt;
}

std::string user_of(const std::optional<Credentials>& login) { return login ? login->user : ""; }

}  // namespace

Replicas::State Replicas::state_of(size_t database) {
  const std::lock_guard lock(mutex_);
  return states_[database];
}

// Only one request asks. The others go on with what is known.
bool Replicas::is_due(size_t database) {
  const std::lock_guard lock(mutex_);
  if (Clock::now() < states_[database].asked + kStateLasts) return false;
  states_[database].asked = Clock::now() + kLongestTry;
  return true;
}

bool Replicas::update(const Connection& connection) {
  const std::vector<std::string> cells = connection.ask(kState);
  const std::lock_guard lock(mutex_);
  State& state = states_[connection.database] = {Clock::now(), !cells.empty()};
  if (cells.empty()) return false;
  if (connection.database == 0) system_ = cells[2];
  if (!system_.empty() && cells[2] != system_) {
    fprintf(stderr, "rqlstore-server: --read-database number %zu is no copy of --database, and is left out\n",
            connection.database);
    state = {Clock::now() + std::chrono::minutes(1)};
    return false;
  }
  state.position = position_of(cells[0]).value_or(0);
  state.is_standby = cells[1].empty();
  if (cells[1] > timeline_) {
    timeline_ = cells[1];
    primary_ = connection.database;
    recent_.clear();
    // What the former primary had not passed on is lost.
    for (auto& [user, written] : written_) written = std::min(written, state.position);
  }
  if (state.is_standby || connection.database != primary_) return true;
  recent_.emplace_back(state.asked, state.position);
  while (recent_.front().first + pool_.options().most_lag < state.asked) recent_.pop_front();
  return true;
}

// A standby may not know a new login yet, so only the primary refuses one.
std::unique_ptr<Connection> Replicas::try_connect(size_t database, const Login& login) {
  const Clock::time_point start = Clock::now();
  try {
    return pool_.connect(database, login);
  } catch (const Refusal& refusal) {
    const std::lock_guard lock(mutex_);
    if (refusal.status == kUnavailable) states_[database] = {start + (Clock::now() - start) * kRestPerWait};
    if (refusal.status != kUnavailable && database == primary_) {
      states_[database].asked = {};
      throw;
    }
    return nullptr;
  }
}

void Replicas::survey(const Login& login, bool is_urgent) {
  for (size_t database = 0; database < states_.size(); ++database) {
    if (!is_due(database) && !(is_urgent && state_of(database).is_up)) continue;
    if (auto connection = try_connect(database, login); connection && update(*connection))
      pool_.put_back(std::move(connection));
  }
}

Replicas::Position Replicas::needed_by(const Request& request) {
  const std::string_view header = request.header("rqlstore-lsn");
  const std::optional<Position> asked = header.empty() ? 0 : position_of(header);
  if (!asked) throw Refusal{kBadRequest, "Rqlstore-Lsn must be one that a write has returned"};
  const std::lock_guard lock(mutex_);
  const auto written = written_.find(user_of(request.credentials));
  // While the primary is down, no standby can catch up with it.
  const Position recent = recent_.empty() || !states_[primary_].is_up ? 0 : recent_.front().second;
  return std::max({*asked, recent, written == written_.end() ? 0 : written->second});
}

std::unique_ptr<Connection> Replicas::connect_to_standby(const Request& request) {
  const Position needed = needed_by(request);
  std::vector<size_t> standbys;
  for (size_t database = 0; database < states_.size(); ++database) {
    if (state_of(database).is_standby) standbys.push_back(database);
  }
  for (size_t tried = 0, first = turn_++; tried < standbys.size(); ++tried) {
    const size_t database = standbys[(first + tried) % standbys.size()];
    std::unique_ptr<Connection> connection = try_connect(database, request.credentials);
    if (!connection || (state_of(database).position < needed && !update(*connection))) continue;
    if (state_of(database).position >= needed) return connection;
    pool_.put_back(std::move(connection));
  }
  return nullptr;
}

std::unique_ptr<Connection> Replicas::connect(const Request& request, Purpose purpose) {
  const Login& login = request.credentials;
  if (states_.size() == 1) return pool_.connect(0, login);
  survey(login, false);
  if (auto connection = purpose == Purpose::kRead ? connect_to_standby(request) : nullptr) return connection;
  for (const bool is_last_try : {false, true}) {
    if (auto connection = state_of(primary_).is_standby ? nullptr : try_connect(primary_, login))
      return connection;
    if (!is_last_try) survey(login, true);
  }
  throw Refusal{kUnavailable, "could not connect to a primary database"};
}

Fields Replicas::note_write(const Connection& connection) {
  if (states_.size() == 1) return {};
  const std::vector<std::string> cells = connection.ask("SELECT pg_catalog.pg_current_wal_insert_lsn()");
  const std::lock_guard lock(mutex_);
  Position& written = written_[user_of(connection.login)];
  // If it is not known, this user reads from the primary until their next write.
  const Position position = cells.empty() ? UINT64_MAX : position_of(cells[0]).value_or(UINT64_MAX);
  written = written == UINT64_MAX ? position : std::max(written, position);
  return cells.empty() ? Fields() : Fields{{"Rqlstore-Lsn", cells[0]}};
}

}  // namespace rqlstore::server
