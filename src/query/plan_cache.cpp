#include "query/plan_cache.h"

#include <fmt/core.h>

#include <algorithm>

#include "pg/memory.h"
#include "pg/nodes.h"
#include "pg/settings.h"

extern "C" {
#include <access/xact.h>
#include <storage/lmgr.h>
#include <utils/inval.h>
#include <utils/syscache.h>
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

PlanCache::Key PlanCache::key_of(const Planning& planning, const std::vector<FoundCall>& calls) {
  const bool has_values = planning.bound != nullptr && planning.bound->numParams > 0;
  if (pg::settings::plan_cache_kb == 0 || has_values || IsInParallelMode()) return std::nullopt;
  // The hash only spares most comparisons of whole statements.
  size_t texts = 0;
  for (const FoundCall& found : calls) {
    const auto* text = static_cast<const Const*>(linitial(found.site.expression->args));
    if (IsA(text, Const) && !text->constisnull)
      texts ^= std::hash<std::string_view>()(pg::bytes_of(text->constvalue));
  }
  return fmt::format("{} {} {} {}", texts, GetUserId(), planning.cursor_options,
                     pg::settings::for_planning());
}

PlannedStmt* PlanCache::find(const Key& key, const Query& statement) {
  if (!key) return nullptr;
  const auto entry = std::find_if(entries_.begin(), entries_.end(), [&](const Entry& each) {
    return each.is_valid && each.key == *key && pg::call([&] { return equal(each.statement, &statement); });
  });
  if (entry == entries_.end()) return nullptr;
  // Taking a lock also takes in what others have changed.
  pg::call([&] { lock_tables(*entry->plan); });
  if (!entry->is_valid) return nullptr;
  entries_.splice(entries_.begin(), entries_, entry);
  PlannedStmt* plan = pg::copy_node(entry->plan);
  plan->queryId = statement.queryId;
  plan->stmt_location = statement.stmt_location;
  plan->stmt_len = statement.stmt_len;
  return plan;
}

void PlanCache::add(const Key& key, const Query& statement, const PlannedStmt& plan,
                    uint64_t changes_before) {
  if (!key || plan.transientPlan || changes_before != changes_seen_) return;
  // Until it has its lasting parent, an error frees it.
  MemoryContext memory = pg::new_small_context(CurrentMemoryContext);
  {
    const pg::ContextSwitch to_entry(memory);
    const Query* kept_statement = pg::copy_node(&statement);
    const PlannedStmt* kept_plan = pg::copy_node(&plan);
    entries_.push_front({*key, memory, kept_statement, kept_plan, MemoryContextMemAllocated(memory, true)});
  }
  MemoryContextSetParent(memory, CacheMemoryContext);
  evict();
}

void PlanCache::evict() {
  size_t bytes = 0;
  size_t count = 0;
  std::erase_if(entries_, [&](const Entry& entry) {
    const bool fits =
        count < kMostEntries && bytes + entry.bytes <= size_t{1024} * pg::settings::plan_cache_kb;
    if (!entry.is_valid || !fits) {
      MemoryContextDelete(entry.memory);
      return true;
    }
    bytes += entry.bytes;
    ++count;
    return false;
  });
}

// This can be called from within find(), so it only marks.
void PlanCache::invalidate(Oid table) {
  ++changes_seen_;
  for (Entry& entry : entries_) {
    if (table == InvalidOid || list_member_oid(entry.plan->relationOids, table)) entry.is_valid = false;
  }
}

void PlanCache::watch_catalogs() {
  pg::call([] {
    CacheRegisterRelcacheCallback([](Datum, Oid table) { plan_cache().invalidate(table); }, 0);
    for (const int catalog : {PROCOID, TYPEOID, NAMESPACEOID, OPEROID, AMOPOPID, FOREIGNSERVEROID,
                              FOREIGNDATAWRAPPEROID, AUTHOID, AUTHMEMROLEMEM}) {
      CacheRegisterSyscacheCallback(
          catalog, [](Datum, int, uint32) { plan_cache().invalidate(InvalidOid); }, 0);
    }
  });
}

PlanCache& plan_cache() {
  static PlanCache cache;
  static bool is_watching = false;
  if (!std::exchange(is_watching, true)) cache.watch_catalogs();
  return cache;
}

}  // namespace rqlstore::query
