#include <new>

#include "pg/memory.h"
#include "pg/settings.h"

extern "C" {
#include <access/xact.h>
}

namespace rqlstore::pg {
namespace {

// Never raises: we are inside a catch block, which a longjmp must not leave.
char* copy_text(const char* text) noexcept {
  if (text[0] == '\0') return nullptr;
  const size_t size = strlen(text) + 1;
  void* copy = AllocSizeIsValid(size) ? palloc_extended(size, MCXT_ALLOC_NO_OOM) : nullptr;
  return copy == nullptr ? nullptr : static_cast<char*>(memcpy(copy, text, size));
}

struct Report {
  ErrorData* server_error = nullptr;
  const char* sqlstate = nullptr;
  const char* message = nullptr;
  const char* detail = nullptr;
  const char* hint = nullptr;
};

// Not inlined, so that every C++ object is gone before the caller raises.
[[gnu::noinline]] Report catch_all(void (*body)(void*), void* closure) noexcept {
  try {
    body(closure);
    return {};
  } catch (const ServerError& error) {
    return {.server_error = error.data};
  } catch (const Error& error) {
    return {nullptr, error.sqlstate, copy_text(error.message.c_str()), copy_text(error.detail.c_str()),
            copy_text(error.hint.c_str())};
  } catch (const std::bad_alloc&) {
    return {.sqlstate = sqlstate::kOutOfMemory};
  } catch (const std::exception& error) {
    return {.sqlstate = sqlstate::kInternalError, .message = copy_text(error.what())};
  } catch (...) {
    return {.sqlstate = sqlstate::kInternalError, .message = "unexpected C++ exception"};
  }
}

// Copying can itself run out of memory, and that error must not jump over C++ frames either.
ErrorData* take_error() {
  ErrorData* volatile error = nullptr;
  // The context that was current may be deleted by a destructor before the error is raised again.
  MemoryContextSwitchTo(CurTransactionContext != nullptr ? CurTransactionContext : TopMemoryContext);
  PG_TRY();
  { error = CopyErrorData(); }
  PG_CATCH();
  { error = nullptr; }
  PG_END_TRY();
  FlushErrorState();
  return error;
}

void raise(const Report& report, int position, const char* query) {
  const char* state = report.sqlstate;
  ereport(ERROR, errcode(MAKE_SQLSTATE(state[0], state[1], state[2], state[3], state[4])),
          errmsg_internal("%s", report.message != nullptr ? report.message : "out of memory"),
          report.detail != nullptr ? errdetail_internal("%s", report.detail) : 0,
          report.hint != nullptr ? errhint("%s", report.hint) : 0,
          query == nullptr ? errposition(position) : internalerrposition(position), internalerrquery(query));
}

}  // namespace

namespace detail {

void call(void (*body)(void*), void* closure) {
  MemoryContext context = CurrentMemoryContext;
  sigjmp_buf* const outer_handler = PG_exception_stack;
  ErrorContextCallback* const outer_callbacks = error_context_stack;
  const auto restore = [&] {
    PG_exception_stack = outer_handler;
    error_context_stack = outer_callbacks;
  };

  // This is PG_TRY, spelled out so that an exception from `body` also restores the handler.
  sigjmp_buf handler;
  if (sigsetjmp(handler, 0) == 0) {
    PG_exception_stack = &handler;
    try {
      body(closure);
    } catch (...) {
      restore();
      throw;
    }
    restore();
    return;
  }
  restore();
  ErrorData* error = take_error();
  MemoryContextSwitchTo(context);
  if (error == nullptr) throw std::bad_alloc();
  throw ServerError{error};
}

void entry(void (*body)(void*), void* closure) {
  if (settings::is_definition_postponed && !IsInParallelMode()) settings::define();
  const Report report = catch_all(body, closure);
  if (report.server_error != nullptr) ReThrowError(report.server_error);
  if (report.sqlstate == nullptr) return;
  raise(report, 0, nullptr);
}

}  // namespace detail

void raise_at(const Error& error, int position, const char* query) {
  const auto unless_empty = [](const std::string& text) { return text.empty() ? nullptr : text.c_str(); };
  const Report report{nullptr, error.sqlstate, error.message.c_str(), unless_empty(error.detail),
                      unless_empty(error.hint)};
  call([&] { raise(report, position, query); });
  pg_unreachable();
}

}  // namespace rqlstore::pg
