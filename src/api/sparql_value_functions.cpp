// What translated SPARQL needs at run time.
#include <fmt/core.h>

#include <array>

#include "pg/datum.h"
#include "pg/memory.h"
#include "pg/session.h"
#include "types/sparql/functions.h"
#include "types/sparql/order.h"
#include "types/term_syntax.h"
#include "types/utf8.h"

extern "C" {
#include <lib/stringinfo.h>
}

using namespace rqlstore;

namespace {

constexpr size_t kMostArguments = 4;

// A call in a query, with the function that it last named.
class Application {
 public:
  // The terms start at the argument `first`.
  static Application& of(FunctionCallInfo fcinfo, std::string_view name, int first, bool is_test) {
    auto& self = pg::call_site_state<Application>(fcinfo);
    self.count_ = PG_NARGS() - first;
    if (self.function_ == nullptr || self.function_->name != name) self.look_up(name, is_test);
    for (size_t i = 0; i < self.count_; ++i)
      self.terms_.at(i) = pg::term_argument(fcinfo, first + static_cast<int>(i));
    return self;
  }

  Datum value(FunctionCallInfo fcinfo) {
    if (const sparql::Result result = function_->value(call())) return pg::bytes_datum(*result);
    PG_RETURN_NULL();
  }

  Datum truth(FunctionCallInfo fcinfo) {
    if (const sparql::Truth result = function_->test(call())) PG_RETURN_BOOL(*result);
    PG_RETURN_NULL();
  }

 private:
  void look_up(std::string_view name, bool is_test) {
    const sparql::Function* found = sparql::find_function(name);
    if (found == nullptr || (found->test != nullptr) != is_test || count_ < found->least_arguments ||
        count_ > found->most_arguments) {
      throw Error(sqlstate::kUndefinedFunction,
                  fmt::format("SPARQL has no {} \"{}\" of {} arguments", is_test ? "test" : "function",
                              utf8::excerpt(name), count_));
    }
    function_ = found;
  }

  sparql::Call call() { return {function_->name, {terms_.data(), count_}, site_}; }

  const sparql::Function* function_ = nullptr;
  std::array<TermView, kMostArguments> terms_;
  size_t count_ = 0;
  sparql::CallSite site_{pg::check_interrupts};
};

Datum double_or_null(FunctionCallInfo fcinfo, std::optional<double> value) {
  if (value) PG_RETURN_FLOAT8(*value);
  PG_RETURN_NULL();
}

// An aggregate's best term so far seldom changes, so its key is kept.
class Champion {
 public:
  static std::strong_ordering against_challenger(FunctionCallInfo fcinfo) {
    auto& self = pg::call_site_state<Champion>(fcinfo);
    if (const std::string_view best = pg::bytes_of(PG_GETARG_DATUM(0)); best != self.term_) {
      self.key_ = sparql::order_key(decode(best));
      self.term_ = best;
    }
    return self.key_ <=> sparql::order_key(pg::term_argument(fcinfo, 1));
  }

 private:
  std::optional<std::string> term_;
  std::string key_;
};

struct Concatenation {
  StringInfoData text;
  bool has_failed;
};

}  // namespace

RQLSTORE_FUNCTION(sparql_call) {
  return Application::of(fcinfo, pg::bytes_of(PG_GETARG_DATUM(0)), 1, false).value(fcinfo);
}

RQLSTORE_FUNCTION(sparql_test) {
  return Application::of(fcinfo, pg::bytes_of(PG_GETARG_DATUM(0)), 1, true).truth(fcinfo);
}

RQLSTORE_FUNCTION(sparql_unknown) {
  // Any pointer marks the call as reported.
  if (fcinfo->flinfo->fn_extra == nullptr) {
    pg::warning(fmt::format("function {} is unknown, so its calls have no value",
                            excerpt(pg::term_argument(fcinfo, 0))));
    fcinfo->flinfo->fn_extra = fcinfo->flinfo;
  }
  PG_RETURN_NULL();
}

RQLSTORE_FUNCTION(sparql_order_key) {
  return pg::bytes_datum(sparql::order_key(pg::term_argument(fcinfo, 0)));
}
RQLSTORE_FUNCTION(sparql_lowest_key) {
  return double_or_null(fcinfo, sparql::lowest_number_key(pg::term_argument(fcinfo, 0)));
}
RQLSTORE_FUNCTION(sparql_highest_key) {
  return double_or_null(fcinfo, sparql::highest_number_key(pg::term_argument(fcinfo, 0)));
}
RQLSTORE_FUNCTION(sparql_least) {
  return PG_GETARG_DATUM(std::is_gt(Champion::against_challenger(fcinfo)) ? 1 : 0);
}
RQLSTORE_FUNCTION(sparql_greatest) {
  return PG_GETARG_DATUM(std::is_lt(Champion::against_challenger(fcinfo)) ? 1 : 0);
}

// Not strict, since an aggregate would then skip the nulls that must spoil the sum.
RQLSTORE_FUNCTION(sparql_add) {
  if (PG_ARGISNULL(0) || PG_ARGISNULL(1)) PG_RETURN_NULL();
  return Application::of(fcinfo, "+", 0, false).value(fcinfo);
}

RQLSTORE_FUNCTION(sparql_concat_step) {
  MemoryContext memory = nullptr;
  if (AggCheckCallContext(fcinfo, &memory) == 0)
    throw Error(sqlstate::kWrongState, "sparql_concat_step was called outside an aggregate");
  auto* state = PG_ARGISNULL(0) ? nullptr : reinterpret_cast<Concatenation*>(PG_GETARG_POINTER(0));
  const std::string_view separator =
      state == nullptr || PG_ARGISNULL(2) ? "" : pg::term_argument(fcinfo, 2).text;
  const TermView term = PG_ARGISNULL(1) ? TermView::resource("_:unbound") : pg::term_argument(fcinfo, 1);
  if (state == nullptr) {
    const pg::ContextSwitch within(memory);
    state = pg::call([] {
      auto* fresh = static_cast<Concatenation*>(palloc0(sizeof(Concatenation)));
      initStringInfo(&fresh->text);
      return fresh;
    });
  }
  state->has_failed |= term.kind == TermKind::kBlank;
  for (const std::string_view part : {separator, term.text})
    pg::call([&] { appendBinaryStringInfo(&state->text, part.data(), static_cast<int>(part.size())); });
  PG_RETURN_POINTER(state);
}

RQLSTORE_FUNCTION(sparql_concat_result) {
  if (PG_ARGISNULL(0)) return pg::term_datum(TermView::literal(""));
  const auto* state = reinterpret_cast<const Concatenation*>(PG_GETARG_POINTER(0));
  if (state->has_failed) PG_RETURN_NULL();
  return pg::term_datum(TermView::literal({state->text.data, static_cast<size_t>(state->text.len)}));
}
