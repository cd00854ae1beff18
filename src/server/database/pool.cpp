#include "server/database/pool.h"

#include <algorithm>

#include <poll.h>
#include <sys/socket.h>

namespace rqlstore::server {

namespace {

using namespace std::chrono_literals;

// A changed password or a withdrawn login takes effect within this time.
constexpr auto kLoginLasts = 5s;
constexpr auto kLongestIdle = 60s;
constexpr auto kLongestLife = 1h;
constexpr auto kSlowTransfer = 250ms;

}  // namespace

bool has_left(int client) {
  pollfd news{client, POLLRDHUP, 0};
  return poll(&news, 1, 0) > 0;
}

Clock::duration Pool::Turn::stalled() const {
  const Clock::time_point since = stalled_since;
  return stalled_before.load() +
         (since == Clock::time_point::max() ? Clock::duration() : Clock::now() - since);
}

// Writers mostly wait for each other, and must leave room for readers.
bool Pool::has_room(Purpose purpose) const {
  size_t busy = 0;
  size_t writing = 0;
  for (const Turn* turn : running_) {
    busy += turn->is_set_aside ? 0 : 1;
    writing += turn->purpose == Purpose::kWrite ? 1 : 0;
  }
  return busy < options_.connections &&
         (purpose == Purpose::kRead || writing < (options_.connections + 1) / 2);
}

// A transfer to a slow client gives up its turn and keeps its connection. Of too many, the slowest is broken.
void Pool::set_slow_transfer_aside() {
  const auto slowest = [this](bool is_aside) {
    std::vector<Turn*> turns = running_;
    std::erase_if(turns, [=](const Turn* turn) { return turn->is_set_aside != is_aside || turn->is_broken; });
    const auto found = std::ranges::max_element(turns, {}, &Turn::stalled);
    return std::pair(found == turns.end() ? nullptr : *found, turns.size());
  };
  Turn* slow = slowest(false).first;
  if (slow == nullptr || slow->stalled() < kSlowTransfer) return;
  slow->is_set_aside = true;
  if (const auto [victim, count] = slowest(true); count > options_.connections) {
    victim->is_broken = true;
    shutdown(victim->client, SHUT_RDWR);
  }
}

void Pool::enter(Turn& turn, Clock::time_point deadline) {
  std::unique_lock lock(mutex_);
  const auto is_next = [&] {
    if (!has_room(Purpose::kRead)) set_slow_transfer_aside();
    const auto next =
        std::ranges::find_if(waiting_, [this](const Turn* each) { return has_room(each->purpose); });
    return next != waiting_.end() && *next == &turn;
  };
  waiting_.push_back(&turn);
  std::optional<Refusal> refusal;
  for (bool is_new = true; !refusal && !is_next(); is_new = false) {
    if (is_new && waiting_.size() > options_.most_waiting) {
      refusal = {kUnavailable, "too many requests are waiting"};
    } else if (Clock::now() >= deadline || has_left(turn.client)) {
      refusal = {kUnavailable, "the request has waited too long for its turn"};
    } else {
      turn.woken.wait_for(lock, 50ms);
    }
  }
  std::erase(waiting_, &turn);
  if (!refusal) running_.push_back(&turn);
  wake_next();
  if (refusal) throw *refusal;
}

void Pool::wake_next() {
  const auto next =
      std::ranges::find_if(waiting_, [this](const Turn* each) { return has_room(each->purpose); });
  if (next != waiting_.end()) (*next)->woken.notify_one();
}

std::unique_ptr<Connection> Pool::connect(size_t database, const std::optional<Credentials>& credentials) {
  std::unique_lock lock(mutex_);
  const auto accepted = accepted_.find(credentials);
  const bool is_known = accepted != accepted_.end() && Clock::now() < accepted->second + kLoginLasts;
  if (!is_known) {
    lock.unlock();
    std::unique_ptr<Connection> proof = connect_anew(database, credentials);
    lock.lock();
    // An older one has its plans, and has loaded the extension.
    if (std::unique_ptr<Connection> warm = take_idle(database, credentials)) return warm;
    return proof;
  }
  if (std::unique_ptr<Connection> warm = take_idle(database, credentials)) return warm;
  lock.unlock();
  return connect_anew(database, credentials);
}

std::unique_ptr<Connection> Pool::take_idle(size_t database, const std::optional<Credentials>& credentials) {
  for (size_t i = idle_.size(); i-- > 0;) {
    if (idle_[i]->database != database || idle_[i]->login != credentials) continue;
    std::unique_ptr<Connection> connection = std::move(idle_[i]);
    idle_.erase(idle_.begin() + static_cast<ptrdiff_t>(i));
    if (connection->is_idle()) return connection;
  }
  return nullptr;
}

std::unique_ptr<Connection> Pool::connect_anew(size_t database,
                                               const std::optional<Credentials>& credentials) {
  auto connection = std::make_unique<Connection>(options_, database, credentials);
  const std::lock_guard lock(mutex_);
  accepted_[credentials] = Clock::now();
  return connection;
}

void Pool::leave(Turn& turn, std::unique_ptr<Connection> connection) {
  const bool is_reusable = connection && PQtransactionStatus(connection->handle()) == PQTRANS_IDLE;
  // A cancel may arrive late, so the connection is not used again.
  if (connection && PQtransactionStatus(connection->handle()) == PQTRANS_ACTIVE) connection->cancel();
  if (!is_reusable) connection.reset();
  const std::lock_guard lock(mutex_);
  std::erase(running_, &turn);
  if (is_reusable) {
    connection->warnings.clear();
    connection->last_used = Clock::now();
    idle_.push_back(std::move(connection));
  }
  const auto busy = static_cast<size_t>(std::ranges::count(running_, false, &Turn::is_set_aside));
  while (!idle_.empty() && idle_.size() + busy > options_.connections * options_.databases.size())
    idle_.erase(idle_.begin());
  wake_next();
}

void Pool::put_back(std::unique_ptr<Connection> connection) {
  const std::lock_guard lock(mutex_);
  idle_.push_back(std::move(connection));
}

void Pool::close_old_connections() {
  const std::lock_guard lock(mutex_);
  const Clock::time_point now = Clock::now();
  std::erase_if(idle_, [now](const auto& each) {
    return now > each->last_used + kLongestIdle || now > each->opened + kLongestLife || !each->is_idle();
  });
  std::erase_if(accepted_, [now](const auto& login) { return now > login.second + kLoginLasts; });
}

}  // namespace rqlstore::server
