#include <curl/curl.h>

#include <stdexcept>

#include "connection.h"

namespace bench {
namespace {

class HttpConnection : public Connection {
 public:
  explicit HttpConnection(const std::string& url) {
    curl_easy_setopt(transfer_.get(), CURLOPT_URL, url.c_str());
    curl_easy_setopt(transfer_.get(), CURLOPT_PROXY, "");
    curl_easy_setopt(transfer_.get(), CURLOPT_FAILONERROR, 1L);
    curl_easy_setopt(transfer_.get(), CURLOPT_WRITEFUNCTION, count);
    curl_easy_setopt(transfer_.get(), CURLOPT_WRITEDATA, &bytes_);
  }

  size_t run(const std::string& statement) override {
    const bool is_graph =
        statement.find("CONSTRUCT") != std::string::npos || statement.find("DESCRIBE") != std::string::npos;
    const std::unique_ptr<char, decltype(&curl_free)> query(
        curl_easy_escape(transfer_.get(), statement.c_str(), 0), curl_free);
    const std::string form = std::string("query=") + query.get();
    curl_easy_setopt(transfer_.get(), CURLOPT_HTTPHEADER, (is_graph ? for_graph_ : for_table_).get());
    curl_easy_setopt(transfer_.get(), CURLOPT_POSTFIELDS, form.c_str());
    bytes_ = 0;
    if (const CURLcode result = curl_easy_perform(transfer_.get()); result != CURLE_OK)
      throw std::runtime_error(curl_easy_strerror(result));
    return bytes_;
  }

 private:
  using Headers = std::unique_ptr<curl_slist, decltype(&curl_slist_free_all)>;

  static Headers headers(const char* accept) {
    return {curl_slist_append(curl_slist_append(nullptr, accept), "Expect:"), curl_slist_free_all};
  }

  static size_t count(const char* /*bytes*/, size_t /*one*/, size_t size, void* total) {
    *static_cast<size_t*>(total) += size;
    return size;
  }

  Headers for_table_ = headers("Accept: application/sparql-results+json");
  Headers for_graph_ = headers("Accept: text/turtle");
  std::unique_ptr<CURL, decltype(&curl_easy_cleanup)> transfer_{curl_easy_init(), curl_easy_cleanup};
  size_t bytes_ = 0;
};

}  // namespace

std::unique_ptr<Connection> connect_http(const std::string& url) {
  return std::make_unique<HttpConnection>(url);
}

}  // namespace bench
