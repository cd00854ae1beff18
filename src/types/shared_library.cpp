#include "types/shared_library.h"

#include <dlfcn.h>
#include <fmt/core.h>

#include <new>
#include <string>

#include "types/error.h"

namespace rqlstore {

SharedLibrary::SharedLibrary(std::string_view what, const char* file)
    : what_(what), handle_(dlopen(file, RTLD_NOW | RTLD_LOCAL)) {
  if (handle_ == nullptr) fail();
}

void SharedLibrary::fail() const {
  const char* told = dlerror();
  const std::string reason = told != nullptr ? told : "";
  // Only the text tells.
  if (reason.find("map ") != std::string::npos || reason.find("memory") != std::string::npos)
    throw std::bad_alloc();
  throw Error(sqlstate::kUndefinedFile, fmt::format("could not load {}", what_))
      .with_detail(reason)
      .with_hint("If rqlstore has just been upgraded, try again in a new connection.");
}

void* SharedLibrary::address_of(const char* name) const {
  void* address = dlsym(handle_, name);
  if (address == nullptr) fail();
  return address;
}

}  // namespace rqlstore
