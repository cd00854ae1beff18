#pragma once

#include "query/call_finder.h"

namespace rqlstore::query {

// Finds the comparisons of a call's columns with constants in the WHERE clauses around it, and adds the
// constants to the call's parameters. PostgreSQL could only apply them to URIs and values that are already
// looked up, while the translation can start from them.
std::vector<planner::OuterCondition> take_outer_conditions(const FoundCall& found, ParamListInfo bound,
                                                           Call& call);

// What a built-in comparison of a column reads it as, where `operand` is the type that the operator takes.
// Absent if that says too little of the term, as when the column rounds it.
std::optional<planner::OuterCondition::Sort> sort_of_comparison(DeclaredColumn column, Oid operand,
                                                                Oid collation);

}  // namespace rqlstore::query
