#pragma once

#include "planner/rql/views.h"

namespace rqlstore::planner::from_rql {

// The catalogue knows no views. So each step that reads it, or whose class or property is a variable, gets
// further branches for the views that have a place in the hierarchy.
QueryPtr with_placed_views(const QueryPtr& query, Views& views, Schema& schema);

}  // namespace rqlstore::planner::from_rql
