#include "types/thread_storage.h"

#include <cstdlib>
#include <exception>

namespace rqlstore {

bool claim_thread_storage() noexcept {
  constexpr size_t kAmpleBytes = 64 << 10;
  void* volatile room = std::malloc(kAmpleBytes);
  if (room == nullptr) return false;
  std::free(room);
  [[maybe_unused]] const volatile int first_use = std::uncaught_exceptions();
  return true;
}

}  // namespace rqlstore
