#pragma once

namespace rqlstore {

// Unless PostgreSQL itself links the C++ runtime, a thread's first `throw` allocates, and glibc ends the
// process if that fails. This makes the allocation at once, and returns false if there is no room for it.
[[nodiscard]] bool claim_thread_storage() noexcept;

}  // namespace rqlstore
