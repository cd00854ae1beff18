#pragma once

namespace rqlstore::pg {

// PostgreSQL has no statistics for the columns of a UNION ALL, and guesses 200 distinct values, which leads
// to joins in the wrong order. While one of these lives, the number is taken from the united tables.
class UnionStatistics {
 public:
  UnionStatistics();
  ~UnionStatistics();
  UnionStatistics(const UnionStatistics&) = delete;
  UnionStatistics& operator=(const UnionStatistics&) = delete;

 private:
  bool was_active_;
};

}  // namespace rqlstore::pg
