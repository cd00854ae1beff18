#pragma once

#include <string>

#include "pg/row.h"

extern "C" {
#include <nodes/params.h>
#include <nodes/parsenodes.h>
}

// The values behind $1, $2, ... in a translation's plan, as a list of expressions: first the query's own
// constants, and then the calls that depend on nothing else, such as the id of a URI.
namespace rqlstore::query {

// The arguments as Const nodes, after those of `constants`.
List* with_constants(List* constants, const pg::Arguments& arguments);

enum class Binding : uint8_t { kParameters, kValues };

// Parses a translation, whose $1 is the constant after the first `skipped`. The values never become text.
Query* analyze_translation(const std::string& sql, List* constants, int skipped, Binding binding);

// Replaces each call of ours that has the same result for every row by a further parameter. Appends it to
// `calls`, whose first is the parameter after the `constant_count`th.
Query* hoist_calls(Query* query, int constant_count, List*& calls);

// Makes the calls, in the active snapshot. The planner only estimates with the values.
ParamListInfo evaluate_constants(const List* constants);

bool has_parameters(Query* statement);

// $number, of the expression's type. It runs inside pg::call().
Node* parameter_for(const Node* expression, int number);

}  // namespace rqlstore::query
