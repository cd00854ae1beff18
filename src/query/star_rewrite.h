#pragma once

#include "pg/guard.h"

extern "C" {
#include <nodes/parsenodes.h>
#include <parser/parse_node.h>
}

namespace rqlstore::query {

// Turns SELECT * FROM rql('...') into SELECT * FROM rql_rows('...', params, 'store') AS (columns), also under
// EXPLAIN, DECLARE and CREATE TABLE AS. Fixes the stores of a view. Leaves any other statement alone.
void give_columns_to_star(Query* statement, const ParseState& parser);

// Whether a "*" has put the column into a select list.
bool is_star(const Var* column, const char* source);

}  // namespace rqlstore::query
