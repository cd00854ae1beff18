#pragma once

#include "planner/rewrite/bindings.h"

namespace rqlstore::planner::rewrite {

// The steps that can be taken are taken in this order. PostgreSQL still chooses the order of the joins, but
// what is bound decides the form of the SQL: a test or a scan, and where a path starts.
enum class Rank : uint8_t {
  kTest,
  kNamedPairs,
  kLookUp,
  kNamedClass,
  kFedSubquery,
  kWalk,
  kCatalogue,
  kRoot,
  kLast,
  kNotYet
};

// `fixed` are the bound variables whose value is a constant. The step's inputs are bound.
Rank rank_of(const Step& step, const Variables& bound, const Variables& fixed);

}  // namespace rqlstore::planner::rewrite
