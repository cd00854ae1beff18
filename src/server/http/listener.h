#pragma once

#include <microhttpd.h>

#include "server/http/message.h"
#include "server/http/peers.h"

namespace rqlstore::server {

// What is served. Many threads call it at once, and it may throw a Refusal.
class Application {
 public:
  virtual ~Application() = default;
  // Before the body is read. Returns how many bytes that may have.
  virtual uint64_t admit(const Request& request, bool has_large_body) = 0;
  virtual Response respond(Request& request) = 0;
  // For every response, a refusal too.
  virtual void add_headers(const Request& request, Response& response) = 0;
};

// Serves HTTP, with a thread for each connection, for as long as it lives.
class Listener {
 public:
  // Throws std::runtime_error.
  Listener(const Options& options, Application& application);
  ~Listener();
  Listener(const Listener&) = delete;
  Listener& operator=(const Listener&) = delete;

  uint16_t port() const;
  // To be called a few times a second. Returns how many requests are being answered.
  size_t sweep() { return peers_.shut_late_ones(); }
  void stop_accepting();

 private:
  friend class Exchange;

  Application& application_;
  Peers peers_;
  // Of all bodies together.
  const uint64_t most_spooled_bytes_;
  std::atomic<uint64_t> spooled_bytes_ = 0;
  MHD_Daemon* daemon_ = nullptr;
  int quiesced_socket_ = -1;
};

}  // namespace rqlstore::server
