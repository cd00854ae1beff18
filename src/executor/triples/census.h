#pragma once

#include "pg/postgres.h"
#include "planner/triple_scan.h"

namespace rqlstore::executor {

// Rough numbers of the triples that a planner::TripleScan can give.
struct TripleCensus {
  double rows = 1;
  double subjects = 1;
  double properties = 1;
  double objects = 1;
  double values = 1;
  double tables_with_objects = 0;
  double tables_with_values = 0;
};

TripleCensus census_of(Oid statements_table, const planner::TripleScan& what);

}  // namespace rqlstore::executor
