#pragma once

#include "query/call.h"
#include "query/columns.h"

extern "C" {
#include <nodes/params.h>
#include <nodes/parsenodes.h>
}

namespace rqlstore::query {

// A call of rql() or rql_rows(), or of their twins, in a FROM clause.
struct CallSite {
  enum Argument : uint8_t { kQuery, kParams, kStore };

  RangeTblEntry* entry;
  RangeTblFunction* item;
  FuncExpr* expression;
  QueryFunction function;

  static std::optional<CallSite> at(RangeTblEntry* entry);

  // All three, by position.
  List* arguments() const;
  // Whether one of them is $1, $2, ...
  bool has_placeholder() const;
  // Absent unless the query and the store are constants. `bound` may give values to $1, $2, ...
  std::optional<Call> call(const char* statement, ParamListInfo bound) const;
  // Absent for the form that gives jsonb.
  std::optional<DeclaredColumns> declared_columns() const;
};

// The expression's value if it is known before the statement runs, or else null.
Const* constant_value(void* expression, ParamListInfo bound);

}  // namespace rqlstore::query
