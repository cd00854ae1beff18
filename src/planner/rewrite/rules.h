#pragma once

#include "planner/rewrite/bindings.h"
#include "planner/rewrite/context.h"

// The rules, each from algebra to algebra, and each in a file of its own.
namespace rqlstore::planner::rewrite {

// Each changes one pattern and not those inside it. `outer` are the variables that may be bound around it,
// and no filter is a conjunction. They run in this order.

// OPTIONAL with !BOUND becomes NOT EXISTS.
void make_anti_joins(Pattern& pattern, const Variables& outer, Context& context);
// A variable that a filter or a binding fixes to a resource, or to one of a few, is replaced in the steps.
void use_known_constants(Pattern& pattern, const Variables& outer, Context& context);
// An equality by value gets a key that can be hashed.
void key_value_joins(Pattern& pattern, const Variables& outer, Context& context);
// A hop along one of many properties looks at the triples of its start, and not into each table.
void merge_wide_alternatives(Pattern& pattern, const Variables& outer, Context& context);
// Each Either becomes a union. Always runs.
void lower_alternatives(Pattern& pattern, const Variables& outer, Context& context);
// A join on a variable that may be unbound becomes one for where it is bound and one for where it is not.
void split_joins(Pattern& pattern, const Variables& outer, Context& context);
// Each Statement becomes the narrowest step that finds the same triples. Always runs.
void lower_statements(Pattern& pattern, const Variables& outer, Context& context);

// COUNT(DISTINCT) counts the rows of a removal of duplicates, which need not sort.
QueryPtr hash_distinct_counts(const QueryPtr& query);
// All of the above, at any depth.
QueryPtr with_rules_applied(const QueryPtr& query, Context& context);

// Puts the steps of all patterns in order, and hands known values down into subqueries. Always runs, and
// last.
QueryPtr order_steps(const QueryPtr& query, Context& context);

}  // namespace rqlstore::planner::rewrite
