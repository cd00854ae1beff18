#pragma once

#include "pg/postgres.h"

extern "C" {
#include <parser/parse_node.h>
}

// Lets a statement name the columns of rql(), sparql() and rdql(), which PostgreSQL takes for one of jsonb.
// The first analysis gets a placeholder for each name that would fail. If there was one, the statement is
// analyzed again with calls of rql_rows() and its twins.
namespace rqlstore::query {

// To be called when a constant of type rdf_query is read. It does nothing unless that is in a FROM clause.
void watch_for_named_columns();

// To be called when any statement has been analyzed.
void give_named_columns(Query* statement, ParseState& parser);

}  // namespace rqlstore::query
