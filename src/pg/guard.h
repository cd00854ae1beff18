#pragma once

#include <memory>
#include <type_traits>

#include "pg/postgres.h"
#include "types/error.h"

// PostgreSQL reports errors by longjmp, which skips destructors, and an exception that reaches its frames
// kills the server. Every crossing between the two goes through call() or entry().
namespace rqlstore::pg {

// A PostgreSQL error on its way through C++ frames. The transaction is beyond repair until the error is
// raised again, so it may be amended but never swallowed.
struct ServerError {
  ErrorData* data;
};

namespace detail {
void call(void (*body)(void*), void* closure);
void entry(void (*body)(void*), void* closure);

template <typename Body>
auto run(void (*guard)(void (*)(void*), void*), Body& body) {
  using Result = decltype(body());
  if constexpr (std::is_void_v<Result>) {
    guard([](void* closure) { (*static_cast<Body*>(closure))(); }, &body);
  } else {
    static_assert(std::is_trivially_destructible_v<Result>, "a longjmp would skip the destructor");
    Result result{};
    auto keep_result = [&] { result = body(); };
    run(guard, keep_result);
    return result;
  }
}
}  // namespace detail

// From C++ into PostgreSQL: an error becomes a ServerError. `body` must hold nothing that has a destructor.
template <typename Body>
auto call(Body body) {
  return detail::run(detail::call, body);
}

// From PostgreSQL into C++: any exception becomes a PostgreSQL error once the C++ frames are gone.
template <typename Body>
auto entry(Body body) {
  return detail::run(detail::entry, body);
}

// Throws the error as a ServerError that points at a character, counted from 1: of the running statement, or
// of `query` unless that is null.
[[noreturn]] void raise_at(const Error& error, int position, const char* query);

inline void check_interrupts() {
  if (INTERRUPTS_PENDING_CONDITION()) call([] { CHECK_FOR_INTERRUPTS(); });
}

}  // namespace rqlstore::pg

// Defines a SQL-callable function whose body, which follows, is C++ and has `fcinfo`.
#define RQLSTORE_FUNCTION(name)                                             \
  static Datum name##_body(FunctionCallInfo fcinfo);                        \
  _Pragma("GCC visibility push(default)") extern "C" {                      \
    PG_FUNCTION_INFO_V1(name);                                              \
    Datum name(PG_FUNCTION_ARGS) {                                          \
      return rqlstore::pg::entry([fcinfo] { return name##_body(fcinfo); }); \
    }                                                                       \
  }                                                                         \
  _Pragma("GCC visibility pop") static Datum name##_body([[maybe_unused]] FunctionCallInfo fcinfo)
