#pragma once

#include <algorithm>
#include <atomic>
#include <list>
#include <mutex>

#include "server/options.h"

namespace rqlstore::server {

// The open connections. One that takes too long over a request's head or body is shut, and so is the idlest
// if there are too many, so that slow clients cannot keep others out.
class Peers {
 public:
  static constexpr unsigned kMost = 1000;
  static constexpr std::chrono::seconds kPatience{30};

  struct Peer {
    explicit Peer(int socket) : socket(socket) { expect_request(); }
    void expect_request() { deadline = Clock::now() + kPatience; }
    // It has to keep up 10 kB a second.
    void note_body(size_t bytes) {
      deadline = std::min(deadline.load() + std::chrono::microseconds(100 * bytes), Clock::now() + kPatience);
    }
    void note_answering() { deadline = Clock::time_point::max(); }

    const int socket;
    std::atomic<Clock::time_point> deadline;
  };

  Peer* add(int socket);
  void remove(const Peer* peer);
  // Returns how many are being answered.
  size_t shut_late_ones();

 private:
  std::mutex mutex_;
  std::list<Peer> peers_;
};

}  // namespace rqlstore::server
