#include "remote/curl.h"

#include "types/error.h"
#include "types/shared_library.h"

namespace rqlstore::remote {

namespace {

Curl load() {
  const SharedLibrary library("libcurl", "libcurl.so.4");
  Curl functions{};
#define RQLSTORE_FIND(name) library.find("curl_" #name, functions.name);
  RQLSTORE_CURL_FUNCTIONS(RQLSTORE_FIND)
#undef RQLSTORE_FIND
  if (functions.global_init(CURL_GLOBAL_DEFAULT) != CURLE_OK)
    throw Error(sqlstate::kUndefinedFile, "could not start libcurl");
  return functions;
}

}  // namespace

const Curl& curl() {
  static const Curl functions = load();
  return functions;
}

}  // namespace rqlstore::remote
