#pragma once

namespace rqlstore::pg {

// Keeps only the most promising joins of each size, for as long as this lives. PostgreSQL's own search tries
// all, which takes seconds for a star of ten patterns, or else tries at random.
class PrunedJoinSearch {
 public:
  explicit PrunedJoinSearch(bool is_wanted);
  ~PrunedJoinSearch();
  PrunedJoinSearch(const PrunedJoinSearch&) = delete;
  PrunedJoinSearch& operator=(const PrunedJoinSearch&) = delete;

 private:
  bool was_active_;
};

}  // namespace rqlstore::pg
