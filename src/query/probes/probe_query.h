#pragma once

#include <optional>
#include <vector>

#include "query/comparison.h"
#include "query/statement.h"

namespace rqlstore::query {

// A call that has been inlined, with what it takes to translate it again.
struct InlinedCall {
  Call call;
  store::Store store;
  DeclaredColumns columns;
  Demands demands;
  TranslationPtr translation;
  // How many of the plan's constants belong to earlier calls.
  int constants_before;
};

// A condition that a column equals a value, or a member of an array, that is known before the call runs.
struct Probe {
  size_t column;
  planner::OuterCondition::Sort sort;
  Comparison comparison;
  Node* value;
};

// Absent unless the condition is such, on the subquery with this number.
std::optional<Probe> probe_in(const Expr* condition, Index subquery, const DeclaredColumns& columns);

// The call's translation, started from the probes' values, of which one at most is an array. It refers to
// them as a lateral subquery does. With `has_constants` the plan is a shape's. Null if there are probes and
// none helps, or the plan lacks a constant.
Query* query_for(const InlinedCall& inlined, const std::vector<Probe>& probes, bool has_constants);

}  // namespace rqlstore::query
