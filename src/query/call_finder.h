#pragma once

#include <vector>

#include "query/call_site.h"

namespace rqlstore::query {

struct FoundCall {
  // An entry of a query's range table, counted from 1.
  struct Level {
    Query* query;
    int entry;
  };
  CallSite site;
  // From the call's own query outwards, for as long as each is a subquery in the FROM clause of the next.
  std::vector<Level> levels;
};

// The calls at any depth of a statement.
std::vector<FoundCall> find_calls(Query* statement);

// Whether the statement names any table, at any depth.
bool has_tables(Query* statement);

// Whether PostgreSQL may have to fetch a row of the statement again, after waiting for a lock.
bool locks_rows(Query* statement);

}  // namespace rqlstore::query
