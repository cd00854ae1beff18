#pragma once

#include <functional>
#include <list>
#include <memory>
#include <string>

#include "pg/postgres.h"

extern "C" {
#include <nodes/parsenodes.h>
#include <nodes/plannodes.h>
}

namespace rqlstore::query {

// A plan for all queries of one shape. What it points to lies in its memory.
struct SharedPlan {
  SharedPlan();
  ~SharedPlan();
  SharedPlan(const SharedPlan&) = delete;
  SharedPlan& operator=(const SharedPlan&) = delete;

  MemoryContext memory;
  std::string key;
  const Query* statement = nullptr;  // around the translations
  const PlannedStmt* plan = nullptr;
  const List* calls = NIL;      // see constants.h
  const List* estimates = NIL;  // see selectivity.h
  bool is_valid = true;
};

// Planning takes longer than running a selective query, so a connection keeps recent plans, and drops them on
// the occasions when PostgreSQL drops a prepared statement's.
class PlanCache {
 public:
  // A plan that `suits` accepts, with its tables locked, or null.
  std::shared_ptr<SharedPlan> find(const std::string& key, const Query* statement,
                                   const std::function<bool(const SharedPlan&)>& suits);
  void add(std::shared_ptr<SharedPlan> plan);

 private:
  friend PlanCache& plan_cache();

  struct Entry {
    size_t hash;
    size_t bytes;
    std::shared_ptr<SharedPlan> plan;
  };

  void invalidate(Oid table);

  std::list<Entry> entries_;  // the latest used first
};

PlanCache& plan_cache();

}  // namespace rqlstore::query
