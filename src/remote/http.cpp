#include "remote/http.h"

#include <array>
#include <csignal>
#include <memory>

#include <fmt/format.h>

#include "pg/guard.h"
#include "remote/curl.h"
#include "remote/servers.h"
#include "types/ascii.h"
#include "types/error.h"
#include "types/iri.h"
#include "types/utf8.h"

namespace rqlstore::remote {

namespace {

using Take = std::function<void(std::string_view)>;

constexpr int kMostRedirects = 10;
constexpr int kInterruptLatencyMs = 20;
constexpr size_t kLongestComplaint = 500;

// libcurl starts threads to look names up, and none of them may run PostgreSQL's signal handlers.
class SignalsBlocked {
 public:
  SignalsBlocked() {
    sigset_t all;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, &before_);
  }
  ~SignalsBlocked() { pthread_sigmask(SIG_SETMASK, &before_, nullptr); }
  SignalsBlocked(const SignalsBlocked&) = delete;
  SignalsBlocked& operator=(const SignalsBlocked&) = delete;

 private:
  sigset_t before_{};
};

// One request and its answer.
class Exchange {
 public:
  Exchange(const Url& url, const Request& request, const Take& take)
      : url_(url),
        server_(server_for(url)),
        most_bytes_(std::min(request.most_bytes, server_.most_bytes)),
        take_(take) {
    if (!transfers_ || !transfer_) throw std::bad_alloc();
    add_header(std::string("Accept: ") + request.accept);
    add_header("Expect:");
    if (!server_.token.empty()) add_header("Authorization: Bearer " + server_.token);
    set(CURLOPT_URL, url.whole.c_str());
    set(CURLOPT_HTTPHEADER, headers_.get());
    set(CURLOPT_USERAGENT, "rqlstore");
    set(CURLOPT_ACCEPT_ENCODING, "");
    set(CURLOPT_NOSIGNAL, 1L);
    set(CURLOPT_TIMEOUT, server_.timeout_seconds);
    // An empty one also turns off those of the environment.
    set(CURLOPT_PROXY, server_.proxy.c_str());
    set(CURLOPT_NOPROXY, "");
    set(CURLOPT_ERRORBUFFER, reason_.data());
    set(CURLOPT_WRITEFUNCTION, receive);
    set(CURLOPT_WRITEDATA, this);
    if (request.follows_json_ld) set(CURLOPT_HEADERFUNCTION, receive_header);
    if (request.follows_json_ld) set(CURLOPT_HEADERDATA, this);
    if (!server_.ca_file.empty()) set(CURLOPT_CAINFO, server_.ca_file.c_str());
    // Or the system's would count too. Some builds have no such folder, and refuse the option.
    if (!server_.ca_file.empty()) curl().easy_setopt(transfer_.get(), CURLOPT_CAPATH, nullptr);
    if (!server_.user.empty()) set(CURLOPT_USERNAME, server_.user.c_str());
    if (!server_.user.empty()) set(CURLOPT_PASSWORD, server_.password.c_str());
    if (!request.form.empty()) set(CURLOPT_POSTFIELDS, request.form.c_str());
#if LIBCURL_VERSION_NUM >= 0x075700
    // A cancel then need not wait for the lookup of a name.
    curl().easy_setopt(transfer_.get(), CURLOPT_QUICK_EXIT, 1L);
#endif
    curl().multi_add_handle(transfers_.get(), transfer_.get());
  }
  ~Exchange() { curl().multi_remove_handle(transfers_.get(), transfer_.get()); }
  Exchange(const Exchange&) = delete;
  Exchange& operator=(const Exchange&) = delete;

  // Returns where a redirect leads, or else nothing.
  std::string run() {
    while (proceed()) pg::check_interrupts();
    if (failure_) std::rethrow_exception(failure_);
    int left = 0;
    const CURLMsg* outcome = curl().multi_info_read(transfers_.get(), &left);
    const CURLcode result = outcome != nullptr ? outcome->data.result : CURLE_FAILED_INIT;
    if (result == CURLE_OPERATION_TIMEDOUT)
      throw failed(fmt::format("it took over {} s", server_.timeout_seconds)).with_hint(hint_at("timeout"));
    if (result != CURLE_OK)
      throw failed(utf8::excerpt(reason_[0] != '\0' ? reason_.data() : curl().easy_strerror(result)));
    if (leads_elsewhere()) return iri::resolve(alternate_, url_.whole);
    const char* target = nullptr;
    curl().easy_getinfo(transfer_.get(), CURLINFO_REDIRECT_URL, &target);
    if (status() / 100 == 2 || target != nullptr) return status() / 100 == 2 ? "" : target;
    throw failed(fmt::format("the status is {}", status()))
        .with_detail(utf8::excerpt(complaint_, kLongestComplaint));
  }

  long status() const {
    long code = 0;
    curl().easy_getinfo(transfer_.get(), CURLINFO_RESPONSE_CODE, &code);
    return code;
  }

 private:
  template <typename Value>
  void set(CURLoption option, Value value) {
    if (const CURLcode result = curl().easy_setopt(transfer_.get(), option, value); result != CURLE_OK)
      throw failed(curl().easy_strerror(result));
  }

  void add_header(const std::string& line) {
    curl_slist* longer = curl().slist_append(headers_.get(), line.c_str());
    if (longer == nullptr) throw std::bad_alloc();
    if (!headers_) headers_.reset(longer);
  }

  bool proceed() {
    const SignalsBlocked blocked;
    int running = 0;
    if (curl().multi_perform(transfers_.get(), &running) != CURLM_OK || running == 0) return false;
    curl().multi_poll(transfers_.get(), nullptr, 0, kInterruptLatencyMs, nullptr);
    return true;
  }

  // Nothing may be thrown through libcurl.
  static size_t receive(const char* bytes, size_t /*one*/, size_t size, void* self) noexcept {
    auto& exchange = *static_cast<Exchange*>(self);
    try {
      exchange.keep({bytes, size});
      return size;
    } catch (...) {
      exchange.failure_ = std::current_exception();
      return 0;
    }
  }

  static size_t receive_header(const char* bytes, size_t /*one*/, size_t size, void* self) noexcept {
    try {
      static_cast<Exchange*>(self)->read_header({bytes, size});
      return size;
    } catch (...) {
      return 0;
    }
  }

  void read_header(std::string_view line) {
    const std::string lower = ascii::lower(line);
    if (lower.starts_with("content-type:")) is_page_ = lower.find("html") != std::string::npos;
    for (size_t at = lower.starts_with("link:") ? lower.find('<') : std::string::npos;
         at != std::string::npos;) {
      const size_t next = lower.find('<', at + 1);
      const std::string link = lower.substr(at, next - at);
      const size_t end = link.find('>');
      if (link.find("alternate", end) != std::string::npos &&
          link.find("application/ld+json", end) != std::string::npos)
        alternate_ = line.substr(at + 1, end - 1);
      at = next;
    }
  }

  bool leads_elsewhere() const { return is_page_ && !alternate_.empty() && status() / 100 == 2; }

  void keep(std::string_view bytes) {
    if ((received_ += static_cast<int64_t>(bytes.size())) > most_bytes_) {
      throw failed(fmt::format("the answer has over {} bytes", most_bytes_))
          .with_hint(most_bytes_ == server_.most_bytes ? hint_at("max_bytes") : "");
    }
    if (status() / 100 == 2 && !leads_elsewhere()) return take_(bytes);
    if (complaint_.size() <= kLongestComplaint) complaint_ += bytes;
  }

  Error failed(std::string_view reason) const {
    return {sqlstate::kRemoteError,
            fmt::format("could not fetch <{}>: {}", utf8::excerpt(url_.whole), reason)};
  }

  std::string hint_at(const char* option) const {
    return fmt::format(R"(The limit is the option "{}" of server "{}".)", option, server_.name);
  }

  const Url& url_;
  const Server server_;
  const int64_t most_bytes_;
  const Take& take_;
  std::array<char, CURL_ERROR_SIZE> reason_{};
  std::unique_ptr<curl_slist, void (*)(curl_slist*)> headers_{nullptr, curl().slist_free_all};
  std::unique_ptr<CURLM, CURLMcode (*)(CURLM*)> transfers_{curl().multi_init(), curl().multi_cleanup};
  std::unique_ptr<CURL, void (*)(CURL*)> transfer_{curl().easy_init(), curl().easy_cleanup};
  int64_t received_ = 0;
  std::string complaint_;
  std::string alternate_;
  bool is_page_ = false;
  std::exception_ptr failure_;
};

}  // namespace

bool is_url(std::string_view text) {
  const std::string start = ascii::lower(text.substr(0, sizeof "https://"));
  return start.starts_with("http://") || start.starts_with("https://");
}

bool is_allowed(const std::string& url) {
  const std::optional<Url> parsed = is_url(url) ? Url::parse(url) : std::nullopt;
  return parsed && has_server_for(*parsed);
}

std::string form_encoded(std::string_view text) {
  std::string encoded;
  for (const unsigned char c : text) {
    const bool is_plain = c < 0x80 && (isalnum(c) != 0 || c == '.' || c == '-' || c == '_');
    is_plain ? void(encoded += static_cast<char>(c))
             : void(fmt::format_to(std::back_inserter(encoded), "%{:02X}", c));
  }
  return encoded;
}

std::string fetch(Request request, const Take& take) {
  constexpr long kSeeOther = 303;
  for (int redirects = 0; redirects <= kMostRedirects; ++redirects) {
    const std::optional<Url> url = Url::parse(request.url);
    if (!url) {
      throw Error(sqlstate::kInvalidParameterValue,
                  fmt::format("<{}> is not an http or https URL without a user", utf8::excerpt(request.url)));
    }
    Exchange exchange(*url, request, take);
    std::string target = exchange.run();
    if (target.empty()) return url->whole;
    request.url = std::move(target);
    if (exchange.status() == kSeeOther) request.form.clear();
  }
  throw Error(sqlstate::kRemoteError, fmt::format("could not fetch <{}>: over {} redirects",
                                                  utf8::excerpt(request.url), kMostRedirects));
}

}  // namespace rqlstore::remote
