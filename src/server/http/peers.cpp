#include "server/http/peers.h"

#include <sys/socket.h>

namespace rqlstore::server {

namespace {

void shut(Peers::Peer& peer) {
  shutdown(peer.socket, SHUT_RDWR);
  peer.note_answering();
}

}  // namespace

Peers::Peer* Peers::add(int socket) {
  const std::lock_guard lock(mutex_);
  if (peers_.size() >= kMost) {
    Peer& idlest =
        *std::ranges::min_element(peers_, {}, [](const Peer& peer) { return peer.deadline.load(); });
    if (idlest.deadline.load() != Clock::time_point::max()) shut(idlest);
  }
  return &peers_.emplace_back(socket);
}

void Peers::remove(const Peer* peer) {
  const std::lock_guard lock(mutex_);
  peers_.remove_if([peer](const Peer& each) { return &each == peer; });
}

size_t Peers::shut_late_ones() {
  const std::lock_guard lock(mutex_);
  size_t answered = 0;
  for (Peer& peer : peers_) {
    if (peer.deadline.load() == Clock::time_point::max()) ++answered;
    if (peer.deadline.load() < Clock::now()) shut(peer);
  }
  return answered;
}

}  // namespace rqlstore::server
