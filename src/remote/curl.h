#pragma once

#include <curl/curl.h>

namespace rqlstore::remote {

// clang-format off
#define RQLSTORE_CURL_FUNCTIONS(X) \
  X(global_init) X(easy_init) X(easy_setopt) X(easy_getinfo) X(easy_cleanup) \
  X(easy_strerror) X(multi_init) X(multi_add_handle) X(multi_remove_handle) X(multi_perform) \
  X(multi_poll) X(multi_info_read) X(multi_cleanup) X(slist_append) X(slist_free_all) \
  X(url) X(url_set) X(url_get) X(url_cleanup) X(free)
// clang-format on

// libcurl brings some thirty libraries with it, so it is loaded by the first call that needs it.
struct Curl {
#define RQLSTORE_DECLARE(name) decltype(&curl_##name) name;  // NOLINT(bugprone-macro-parentheses)
  RQLSTORE_CURL_FUNCTIONS(RQLSTORE_DECLARE)
#undef RQLSTORE_DECLARE
};

const Curl& curl();

}  // namespace rqlstore::remote
