#include "remote/curl.h"

#include <dlfcn.h>

#include "types/error.h"

namespace rqlstore::remote {

namespace {

Error missing() {
  const char* reason = dlerror();
  return Error(sqlstate::kUndefinedFile, "could not load libcurl")
      .with_detail(reason != nullptr ? reason : "");
}

Curl load() {
  void* library = nullptr;
  for (const char* name : {"libcurl.so.4", "libcurl.4.dylib"}) {
    if (library == nullptr) library = dlopen(name, RTLD_NOW | RTLD_LOCAL);
  }
  if (library == nullptr) throw missing();
  Curl functions{};
#define RQLSTORE_FIND(name)                                                                   \
  functions.name = reinterpret_cast<decltype(functions.name)>(dlsym(library, "curl_" #name)); \
  if (functions.name == nullptr) throw missing();
  RQLSTORE_CURL_FUNCTIONS(RQLSTORE_FIND)
#undef RQLSTORE_FIND
  if (functions.global_init(CURL_GLOBAL_DEFAULT) != CURLE_OK) throw missing();
  return functions;
}

}  // namespace

const Curl& curl() {
  static const Curl functions = load();
  return functions;
}

}  // namespace rqlstore::remote
