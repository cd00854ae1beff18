#pragma once

#include <optional>

#include "pg/postgres.h"

extern "C" {
#include <nodes/primnodes.h>
}

namespace rqlstore::query {

// `left operator right`, or `left operator ANY (right)`.
struct Comparison {
  Oid operation;
  Oid collation;
  const List* sides;
  bool is_any;
};

inline std::optional<Comparison> comparison_in(const void* expression) {
  if (const auto* any = static_cast<const ScalarArrayOpExpr*>(expression); IsA(expression, ScalarArrayOpExpr))
    return any->useOr ? std::optional(Comparison{any->opno, any->inputcollid, any->args, true})
                      : std::nullopt;
  const auto* plain = static_cast<const OpExpr*>(expression);
  if (!IsA(expression, OpExpr) || list_length(plain->args) != 2) return std::nullopt;
  return Comparison{plain->opno, plain->inputcollid, plain->args, false};
}

}  // namespace rqlstore::query
