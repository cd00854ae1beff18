#pragma once

#include "pg/postgres.h"

extern "C" {
#include <access/htup.h>
}

namespace rqlstore::pg {

// Mends three estimates that lead PostgreSQL to join in the wrong order, for as long as this lives.
//
// It has no statistics for the columns of a UNION ALL, and guesses 200 distinct values. They are taken from
// the united tables instead. Those for literals are taken from their indexes.
//
// Where many columns are equal, it estimates each join from the first column on either side. That is only
// right if the first has the fewest distinct values, so the columns are put in that order.
//
// Errors multiply, so that many a join is taken to give one row. The next would then compute its whole other
// side for each of the rows. No join is taken to give fewer than a few.
class JoinEstimates {
 public:
  JoinEstimates();
  ~JoinEstimates();
  JoinEstimates(const JoinEstimates&) = delete;
  JoinEstimates& operator=(const JoinEstimates&) = delete;

 private:
  bool was_active_;
};

// A row of pg_statistic that has only these two numbers. It runs inside call().
HeapTuple statistics_row(double distinct, double share_of_nulls);

}  // namespace rqlstore::pg
