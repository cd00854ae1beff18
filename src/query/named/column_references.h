#pragma once

#include "query/call_site.h"
#include "query/named/analysis.h"

namespace rqlstore::query {

// Has the parser, and those around and within it, show us the names of columns.
void hook_column_references(ParseState* parser);

// Has the call get real columns, unless they depend on how the statement runs.
void name_columns(Analysis& analysis, const CallSite& site);

}  // namespace rqlstore::query
