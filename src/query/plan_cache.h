#pragma once

#include <list>
#include <optional>
#include <string>

#include "query/call_finder.h"
#include "query/inlining.h"

namespace rqlstore::query {

// Planning takes longer than running a selective query, so a connection keeps the plans of recent statements
// that have inlined calls, and drops them on the occasions when PostgreSQL drops a prepared statement's.
class PlanCache {
 public:
  // All that a plan depends on, beyond the statement and the catalogs. Absent if it must not be kept.
  using Key = std::optional<std::string>;
  static Key key_of(const Planning& planning, const std::vector<FoundCall>& calls);

  // A copy of the plan, with its tables locked, or null.
  PlannedStmt* find(const Key& key, const Query& statement);
  // A plan is only kept if this number is the same as before it was made.
  uint64_t changes_seen() const { return changes_seen_; }
  void add(const Key& key, const Query& statement, const PlannedStmt& plan, uint64_t changes_before);

 private:
  friend PlanCache& plan_cache();
  struct Entry {
    std::string key;
    MemoryContext memory;
    const Query* statement;
    const PlannedStmt* plan;
    size_t bytes;
    bool is_valid = true;
  };

  void watch_catalogs();
  void invalidate(Oid table);
  void evict();

  std::list<Entry> entries_;  // the latest used first
  uint64_t changes_seen_ = 0;
};

PlanCache& plan_cache();

}  // namespace rqlstore::query
