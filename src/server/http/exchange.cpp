#include "server/http/exchange.h"

#include <charconv>
#include <utility>

#include <fmt/format.h>
#include <netinet/in.h>
#include <poll.h>
#include <sys/socket.h>

#include "server/http/text.h"
#include "types/ascii.h"

namespace rqlstore::server {

namespace {

constexpr size_t kPieceBytes = size_t{64} << 10;
constexpr size_t kMostParts = 64;

Refusal too_large(uint64_t most) {
  return {kTooLarge, fmt::format("the body of this request can have at most {} bytes", most)};
}

Refusal broken_form() { return {kBadRequest, "the multipart body is malformed or has no file"}; }

// The library takes all that follows "boundary=" for the boundary, so its own copy of the header is cut
// short.
void drop_parameters_after_boundary(MHD_Connection* connection) {
  const char* type = MHD_lookup_connection_value(connection, MHD_HEADER_KIND, MHD_HTTP_HEADER_CONTENT_TYPE);
  const std::string_view header = type != nullptr ? type : "";
  const size_t end = header.find(';', header.find("boundary="));
  if (end != std::string_view::npos)
    const_cast<char*>(type)[header.find_last_not_of(" \t", end - 1) + 1] = '\0';
}

// The library would count the time that the database takes as the client's silence.
class OwnTime {
 public:
  explicit OwnTime(MHD_Connection* connection) : connection_(connection) { set_patience(0); }
  ~OwnTime() { set_patience(Peers::kPatience.count()); }
  OwnTime(const OwnTime&) = delete;
  OwnTime& operator=(const OwnTime&) = delete;

 private:
  void set_patience(unsigned seconds) {
    MHD_set_connection_option(connection_, MHD_CONNECTION_OPTION_TIMEOUT, seconds);
  }

  MHD_Connection* connection_;
};

bool is_loopback(int socket) {
  sockaddr_storage address{};
  socklen_t size = sizeof address;
  if (getsockname(socket, reinterpret_cast<sockaddr*>(&address), &size) != 0) return true;
  if (address.ss_family == AF_INET)
    return ntohl(reinterpret_cast<sockaddr_in&>(address).sin_addr.s_addr) >> 24 == IN_LOOPBACKNET;
  const in6_addr& own = reinterpret_cast<sockaddr_in6&>(address).sin6_addr;
  return IN6_IS_ADDR_LOOPBACK(&own) || (IN6_IS_ADDR_V4MAPPED(&own) && own.s6_addr[12] == IN_LOOPBACKNET);
}

std::optional<Credentials> credentials_of(MHD_Connection* connection) {
  char* password = nullptr;
  const std::unique_ptr<char, void (*)(void*)> user(
      MHD_basic_auth_get_username_password(connection, &password), MHD_free);
  const std::unique_ptr<char, void (*)(void*)> owned(password, MHD_free);
  return user && owned ? std::optional(Credentials{user.get(), owned.get()}) : std::nullopt;
}

struct Transfer {
  static ssize_t read(void* self, uint64_t /*offset*/, char* buffer, size_t room) noexcept {
    auto& transfer = *static_cast<Transfer*>(self);
    try {
      for (; transfer.sent == transfer.response.body.size(); transfer.sent = 0) {
        const OwnTime waiting(transfer.connection);
        if (!transfer.response.more(transfer.response.body)) return MHD_CONTENT_READER_END_OF_STREAM;
      }
      const size_t size = transfer.response.body.copy(buffer, room, transfer.sent);
      transfer.sent += size;
      return static_cast<ssize_t>(size);
    } catch (const Refusal& refusal) {
      fprintf(stderr, "rqlstore-server: a transfer was broken: %s\n",
              fit_for_header(refusal.message).c_str());
    } catch (...) {
      fputs("rqlstore-server: a transfer was broken\n", stderr);
    }
    // In HTTP/1.0 a body ends with its connection, so only a reset tells the client.
    const linger reset{1, 0};
    if (!transfer.is_chunked &&
        setsockopt(transfer.socket, SOL_SOCKET, SO_LINGER, &reset, sizeof reset) == 0) {
      const sockaddr nowhere{AF_UNSPEC, {}};
      (void)connect(transfer.socket, &nowhere, sizeof nowhere);
    }
    return MHD_CONTENT_READER_END_WITH_ERROR;
  }

  Response response;
  MHD_Connection* connection;
  int socket;
  bool is_chunked;
  size_t sent = 0;
};

}  // namespace

Exchange::Exchange(Listener& listener, MHD_Connection* connection, std::string target)
    : listener_(listener),
      connection_(connection),
      peer_(*static_cast<Peers::Peer*>(
          MHD_get_connection_info(connection, MHD_CONNECTION_INFO_SOCKET_CONTEXT)->socket_context)),
      target_(std::move(target)) {}

Exchange::~Exchange() {
  form_.reset();
  listener_.spooled_bytes_ -= bytes_;
  peer_.expect_request();
}

bool Exchange::proceed(const char* method, const char* version, std::string_view bytes) {
  const OwnTime working(connection_);
  if (has_head_ && bytes.empty()) return send(answer(), std::string_view(version) != MHD_HTTP_VERSION_1_0);
  try {
    if (!std::exchange(has_head_, true)) read_head(method);
    if (!bytes.empty() && !refusal_) keep(bytes);
  } catch (Refusal& refusal) {
    refusal_ = std::move(refusal);
  }
  // A small body is read all the same, which keeps the connection open.
  if (!refusal_ || !has_large_body_) return true;
  refuse_at_once(*refusal_);
  return false;
}

void Exchange::read_head(const char* method) {
  const auto add_header = [](void* headers, MHD_ValueKind, const char* name, const char* value) noexcept {
    static_cast<Fields*>(headers)->emplace_back(ascii::lower(name), value != nullptr ? value : "");
    return MHD_YES;
  };
  MHD_get_connection_values(connection_, MHD_HEADER_KIND, add_header, &request_.headers);
  uint64_t length = 0;
  const std::string_view declared = request_.header("content-length");
  std::from_chars(declared.begin(), declared.end(), length);
  const bool is_chunked = !request_.header("transfer-encoding").empty();
  has_large_body_ = length > Spool::kBlockBytes || is_chunked;

  const size_t question = std::min(target_.find('?'), target_.size());
  request_.method = method;
  request_.path = target_.substr(0, question);
  request_.socket = peer_.socket;
  request_.came_by_loopback = is_loopback(peer_.socket);
  request_.credentials = credentials_of(connection_);
  request_.arguments = read_form(std::string_view(target_).substr(std::min(question + 1, target_.size())));
  peer_.note_answering();
  most_bytes_ = listener_.application_.admit(request_, has_large_body_);
  peer_.expect_request();
  has_large_body_ |= length > most_bytes_;
  if (length > most_bytes_) throw too_large(most_bytes_);
  if (media_type_of(request_.header("content-type")) != "multipart/form-data") {
    request_.parts.push_back({std::string(request_.header("content-type")), {}});
    return;
  }
  const auto add_piece = [](void* self, MHD_ValueKind, const char* /*name*/, const char* /*file*/,
                            const char* type, const char* /*encoding*/, const char* bytes, uint64_t offset,
                            size_t size) noexcept {
    auto& exchange = *static_cast<Exchange*>(self);
    try {
      exchange.keep_part(type != nullptr ? type : "", offset, {bytes, size});
    } catch (Refusal& refusal) {
      exchange.refusal_ = std::move(refusal);
    }
    return exchange.refusal_ ? MHD_NO : MHD_YES;
  };
  drop_parameters_after_boundary(connection_);
  form_.reset(MHD_create_post_processor(connection_, kPieceBytes, add_piece, this));
  if (!form_) throw broken_form();
}

void Exchange::keep(std::string_view bytes) {
  peer_.note_body(bytes.size());
  bytes_ += bytes.size();
  if ((listener_.spooled_bytes_ += bytes.size()) > listener_.most_spooled_bytes_ &&
      bytes_ > Spool::kBlockBytes)
    throw Refusal{kUnavailable, "too many uploads are under way"};
  if (bytes_ > most_bytes_) throw too_large(most_bytes_);
  if (!form_) return request_.parts[0].content.append(bytes);
  if (MHD_post_process(form_.get(), bytes.data(), bytes.size()) != MHD_YES && !refusal_) throw broken_form();
}

void Exchange::keep_part(const char* type, uint64_t offset, std::string_view bytes) {
  if (bytes.empty()) return;
  if (offset == 0 && request_.parts.size() == kMostParts)
    throw Refusal{kTooLarge, fmt::format("a form can have at most {} files", kMostParts)};
  if (offset == 0 || request_.parts.empty()) request_.parts.push_back({type, {}});
  request_.parts.back().content.append(bytes);
}

Response Exchange::answer() {
  peer_.note_answering();
  // This also tells whether the last boundary came, unless none did.
  if (form_ && (MHD_destroy_post_processor(form_.release()) != MHD_YES || request_.parts.empty()) &&
      !refusal_)
    refusal_ = broken_form();
  try {
    return refusal_ ? response_to(*refusal_) : listener_.application_.respond(request_);
  } catch (const Refusal& refusal) {
    return response_to(refusal);
  } catch (const std::exception& error) {
    return response_to({kInternalError, error.what()});
  }
}

bool Exchange::send(Response response, bool is_chunked) {
  listener_.application_.add_headers(request_, response);
  const Status status = response.status;
  const Fields headers = std::move(response.headers);
  const std::unique_ptr<MHD_Response, void (*)(MHD_Response*)> made(
      response.more ? MHD_create_response_from_callback(
                          MHD_SIZE_UNKNOWN, kPieceBytes, Transfer::read,
                          new Transfer{std::move(response), connection_, peer_.socket, is_chunked},
                          [](void* transfer) { delete static_cast<Transfer*>(transfer); })
                    : MHD_create_response_from_buffer(response.body.size(), response.body.data(),
                                                      MHD_RESPMEM_MUST_COPY),
      MHD_destroy_response);
  if (!made) return false;
  for (const auto& [name, value] : headers) MHD_add_response_header(made.get(), name.c_str(), value.c_str());
  return MHD_queue_response(connection_, status, made.get()) == MHD_YES;
}

// The library cannot answer in the middle of a body. Nor does it read on for a while, as it takes for a
// client that is still sending to get the answer and not a reset.
void Exchange::refuse_at_once(const Refusal& refusal) {
  Response response = response_to(refusal);
  listener_.application_.add_headers(request_, response);
  std::string text =
      fmt::format("HTTP/1.1 {} {}\r\nConnection: close\r\nContent-Length: {}\r\n", int{response.status},
                  MHD_get_reason_phrase_for(response.status), response.body.size());
  for (const auto& [name, value] : response.headers) text += fmt::format("{}: {}\r\n", name, value);
  text += "\r\n" + response.body;
  if (::send(peer_.socket, text.data(), text.size(), MSG_NOSIGNAL) < 0) return;
  shutdown(peer_.socket, SHUT_WR);
  peer_.deadline = Clock::now() + std::chrono::seconds(5);
  const Clock::time_point end = peer_.deadline;
  text.resize(kPieceBytes);
  pollfd readable{peer_.socket, POLLIN, 0};
  while (Clock::now() < end && poll(&readable, 1, 1000) > 0 &&
         recv(peer_.socket, text.data(), text.size(), 0) > 0)
    continue;
}

}  // namespace rqlstore::server
