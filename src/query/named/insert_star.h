#pragma once

#include "query/named/analysis.h"

// INSERT INTO t SELECT * FROM rql('...') names no column, and so passes through no hook.
namespace rqlstore::query {

// If the constant that `parser` is reading is of such a statement, sees to it that its analysis gets to the
// end.
void disguise_insert(Analysis& analysis, ParseState* parser);

// Gives the call real columns, unless the statement was meant to store its jsonb.
void settle_insert(Analysis& analysis, Query* statement);

}  // namespace rqlstore::query
