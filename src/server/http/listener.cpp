#include "server/http/listener.h"

#include <stdexcept>
#include <system_error>
#include <utility>

#include <fmt/format.h>
#include <netdb.h>
#include <unistd.h>

#include "server/http/exchange.h"

namespace rqlstore::server {

namespace {

// For the head of a request, whose URL can hold a query.
constexpr size_t kBytesPerConnection = size_t{256} << 10;
constexpr size_t kStackBytes = size_t{1} << 20;
constexpr unsigned kSpareConnections = 100;

int open_socket(const Options& options) {
  addrinfo wanted{};
  wanted.ai_socktype = SOCK_STREAM;
  wanted.ai_flags = AI_PASSIVE;
  addrinfo* found = nullptr;
  const auto failure = [&](const std::string& reason) {
    return std::runtime_error(
        fmt::format("could not listen on {}:{}: {}", options.host, options.port, reason));
  };
  if (const int status = getaddrinfo(options.host.c_str(), options.port.c_str(), &wanted, &found))
    throw failure(gai_strerror(status));
  const std::unique_ptr<addrinfo, void (*)(addrinfo*)> address(found, freeaddrinfo);
  const int listening = socket(address->ai_family, SOCK_STREAM, 0);
  const int on = 1;
  if (listening < 0 || setsockopt(listening, SOL_SOCKET, SO_REUSEADDR, &on, sizeof on) != 0 ||
      bind(listening, address->ai_addr, address->ai_addrlen) != 0 || listen(listening, SOMAXCONN) != 0)
    throw failure(std::generic_category().message(errno));
  return listening;
}

// libmicrohttpd calls these, and nothing may be thrown through it.
void note_connection(void* peers, MHD_Connection* connection, void** peer,
                     MHD_ConnectionNotificationCode event) noexcept {
  if (event == MHD_CONNECTION_NOTIFY_CLOSED)
    return static_cast<Peers*>(peers)->remove(static_cast<Peers::Peer*>(*peer));
  *peer = static_cast<Peers*>(peers)->add(
      MHD_get_connection_info(connection, MHD_CONNECTION_INFO_CONNECTION_FD)->connect_fd);
}

void* begin_request(void* listener, const char* target, MHD_Connection* connection) noexcept {
  try {
    return new Exchange(*static_cast<Listener*>(listener), connection, target != nullptr ? target : "");
  } catch (const std::bad_alloc&) {
    return nullptr;
  }
}

MHD_Result continue_request(void* /*unused*/, MHD_Connection* /*connection*/, const char* /*path*/,
                            const char* method, const char* version, const char* bytes, size_t* size,
                            void** exchange) noexcept {
  if (*exchange == nullptr) return MHD_NO;
  try {
    return static_cast<Exchange*>(*exchange)->proceed(method, version, {bytes, std::exchange(*size, 0)})
               ? MHD_YES
               : MHD_NO;
  } catch (...) {
    return MHD_NO;
  }
}

void end_request(void* /*unused*/, MHD_Connection* /*connection*/, void** exchange,
                 MHD_RequestTerminationCode /*why*/) noexcept {
  delete static_cast<Exchange*>(std::exchange(*exchange, nullptr));
}

}  // namespace

Listener::Listener(const Options& options, Application& application)
    : application_(application),
      most_spooled_bytes_(std::max(4 * options.most_body_bytes, uint64_t{1} << 30)) {
  daemon_ = MHD_start_daemon(
      MHD_USE_THREAD_PER_CONNECTION | MHD_USE_INTERNAL_POLLING_THREAD | MHD_USE_POLL | MHD_USE_ITC, 0,
      nullptr, nullptr, continue_request, nullptr, MHD_OPTION_LISTEN_SOCKET, open_socket(options),
      MHD_OPTION_CONNECTION_LIMIT, Peers::kMost + kSpareConnections, MHD_OPTION_CONNECTION_TIMEOUT,
      static_cast<unsigned>(Peers::kPatience.count()), MHD_OPTION_CONNECTION_MEMORY_LIMIT,
      kBytesPerConnection, MHD_OPTION_THREAD_STACK_SIZE, kStackBytes, MHD_OPTION_NOTIFY_CONNECTION,
      note_connection, &peers_, MHD_OPTION_URI_LOG_CALLBACK, begin_request, this, MHD_OPTION_NOTIFY_COMPLETED,
      end_request, nullptr, MHD_OPTION_END);
  if (daemon_ == nullptr) throw std::runtime_error("could not start the HTTP server");
}

Listener::~Listener() {
  MHD_stop_daemon(daemon_);
  if (quiesced_socket_ >= 0) close(quiesced_socket_);
}

uint16_t Listener::port() const { return MHD_get_daemon_info(daemon_, MHD_DAEMON_INFO_BIND_PORT)->port; }

void Listener::stop_accepting() {
  quiesced_socket_ = MHD_quiesce_daemon(daemon_);
  shutdown(quiesced_socket_, SHUT_RDWR);
}

}  // namespace rqlstore::server
