#pragma once

#include <string_view>

namespace rqlstore {

// A library that is loaded by the first call that needs it, so that a connection's first query does not pay
// for it. It stays loaded.
class SharedLibrary {
 public:
  // `what` is for messages.
  SharedLibrary(std::string_view what, const char* file);

  template <typename Function>
  void find(const char* name, Function*& function) const {
    function = reinterpret_cast<Function*>(address_of(name));
  }

 private:
  [[noreturn]] void fail() const;
  void* address_of(const char* name) const;

  std::string_view what_;
  void* handle_;
};

}  // namespace rqlstore
