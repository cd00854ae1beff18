#include "query/plan_cache.h"

#include <algorithm>

#include "pg/catalog_watch.h"
#include "pg/guard.h"
#include "pg/memory.h"
#include "pg/nodes.h"
#include "pg/settings.h"

extern "C" {
#include <storage/lmgr.h>
}

namespace rqlstore::query {

namespace {

constexpr size_t kMostEntries = 256;

void lock_tables(const PlannedStmt& plan) {
  for (const auto* entry : pg::items<RangeTblEntry>(plan.rtable)) {
    if (entry->relid != InvalidOid) LockRelationOid(entry->relid, entry->rellockmode);
  }
}

}  // namespace

SharedPlan::SharedPlan() : memory(pg::new_small_context(CacheMemoryContext)) {}

SharedPlan::~SharedPlan() { MemoryContextDelete(memory); }

std::shared_ptr<SharedPlan> PlanCache::find(const std::string& key, const Query* statement,
                                            const std::function<bool(const SharedPlan&)>& suits) {
  const size_t hash = std::hash<std::string>()(key);
  const auto entry = std::ranges::find_if(entries_, [&](const Entry& each) {
    const SharedPlan& known = *each.plan;
    return each.hash == hash && known.is_valid && known.key == key &&
           pg::call([&] { return equal(known.statement, statement); }) && suits(known);
  });
  if (entry == entries_.end()) return nullptr;
  // Taking a lock also takes in what others have changed.
  pg::call([&] { lock_tables(*entry->plan->plan); });
  if (!entry->plan->is_valid) return nullptr;
  entries_.splice(entries_.begin(), entries_, entry);
  return entry->plan;
}

void PlanCache::add(std::shared_ptr<SharedPlan> plan) {
  const size_t size = plan->key.capacity() + MemoryContextMemAllocated(plan->memory, true);
  entries_.push_front({std::hash<std::string>()(plan->key), size, std::move(plan)});
  size_t bytes = 0;
  size_t count = 0;
  std::erase_if(entries_, [&](const Entry& entry) {
    if (!entry.plan->is_valid || count == kMostEntries ||
        bytes + entry.bytes > size_t{1024} * pg::settings::plan_cache_kb)
      return true;
    bytes += entry.bytes;
    ++count;
    return false;
  });
}

// This can be called from within find(), so it only marks.
void PlanCache::invalidate(Oid table) {
  for (const Entry& entry : entries_) {
    if (table == InvalidOid || list_member_oid(entry.plan->plan->relationOids, table))
      entry.plan->is_valid = false;
  }
}

PlanCache& plan_cache() {
  // Never destroyed, since PostgreSQL's memory is in no state for that when a process exits.
  static auto* const cache = [] {
    pg::listen_to_catalog_changes([](Oid table) { plan_cache().invalidate(table); });
    return new PlanCache;
  }();
  return *cache;
}

}  // namespace rqlstore::query
