#pragma once

#include "server/http/listener.h"

namespace rqlstore::server {

// One request and its response, as libmicrohttpd hands them over.
class Exchange {
 public:
  Exchange(Listener& listener, MHD_Connection* connection, std::string target);
  ~Exchange();
  Exchange(const Exchange&) = delete;
  Exchange& operator=(const Exchange&) = delete;

  // Called after the head, for each piece of the body, and then without bytes. False closes the connection.
  bool proceed(const char* method, const char* version, std::string_view bytes);

 private:
  void read_head(const char* method);
  void keep(std::string_view bytes);
  void keep_part(const char* type, uint64_t offset, std::string_view bytes);
  Response answer();
  bool send(Response response, bool is_chunked);
  void refuse_at_once(const Refusal& refusal);

  Listener& listener_;
  MHD_Connection* connection_;
  Peers::Peer& peer_;
  std::string target_;
  Request request_;
  std::optional<Refusal> refusal_;
  bool has_head_ = false;
  bool has_large_body_ = false;
  uint64_t most_bytes_ = 0;
  uint64_t bytes_ = 0;
  std::unique_ptr<MHD_PostProcessor, MHD_Result (*)(MHD_PostProcessor*)> form_{nullptr,
                                                                               MHD_destroy_post_processor};
};

}  // namespace rqlstore::server
