#include "pg/locks.h"

#include <exception>
#include <span>
#include "pg/versions.h"

extern "C" {
#include <common/hashfn.h>
#include <storage/lmgr.h>
#include <storage/proc.h>
#include <storage/procarray.h>
#include <utils/inval.h>
#include <utils/lsyscache.h>
}

namespace rqlstore::pg {
namespace {

// SQL's advisory locks use 1 and 2 in the last field, so users cannot collide with these.
constexpr uint16 kWriterLock = 0x5271;
constexpr uint16 kNameLock = 0x5272;
constexpr uint16 kCatalogueLock = 0x5273;
constexpr uint16 kLatch = 0x5274;
constexpr uint16 kCommitLock = 0x5275;

LOCKTAG tag_for(uint32 key, uint16 purpose, uint32 part = 0) {
  LOCKTAG tag;
  SET_LOCKTAG_ADVISORY(tag, MyDatabaseId, part, key, purpose);
  return tag;
}

void wait_for(const LOCKTAG& tag) {
  call([&] {
    LockAcquire(&tag, ExclusiveLock, false, false);
    AcceptInvalidationMessages();
  });
}

bool try_to_lock(Oid table, uint16 purpose) {
  return call([=] {
    const LOCKTAG tag = tag_for(table, purpose);
    if (LockAcquire(&tag, ExclusiveLock, false, true) == LOCKACQUIRE_NOT_AVAIL) return false;
    AcceptInvalidationMessages();
    return true;
  });
}

void queue_as_writer(Oid table, LOCKMODE mode) {
  call([=] {
    const LOCKTAG tag = tag_for(table, kWriterLock);
    // The writer ahead of us may go on to drop the table, and would then wait for us.
    UnlockRelationOid(table, AccessShareLock);
    LockAcquire(&tag, mode, false, false);
    AcceptInvalidationMessages();
  });
}

bool is_wanted_by_other_than_vacuum(Oid table) {
  const LockData* all = GetLockStatusData();
  for (const LockInstanceData& lock : std::span(all->locks, all->nelements)) {
    const bool is_on_table = lock.locktag.locktag_type == LOCKTAG_RELATION &&
                             lock.locktag.locktag_field1 == MyDatabaseId &&
                             lock.locktag.locktag_field2 == table;
    const bool is_for_upkeep = (lock.holdMask & LOCKBIT_ON(ShareUpdateExclusiveLock)) != 0 ||
                               lock.waitLockMode == ShareUpdateExclusiveLock;
    if (!is_on_table || !is_for_upkeep || lock.pid == MyProcPid) continue;
    const PGPROC* process = BackendPidGetProc(lock.pid);
    if (process == nullptr || (process->statusFlags & (PROC_IN_VACUUM | PROC_IS_AUTOVACUUM)) == 0)
      return true;
  }
  return false;
}

}  // namespace

bool lock_for_upkeep(Oid table, bool stops_writes) {
  return call([=] {
    const LOCKMODE mode = stops_writes ? ShareLock : ShareUpdateExclusiveLock;
    if (ConditionalLockRelationOid(table, mode)) return true;
    LOCKTAG tag;
    SET_LOCKTAG_RELATION(tag, MyDatabaseId, table);
    // Whoever waits for a lock that we hold lets us go first.
    const bool is_ahead =
        versions::holds_lock(tag, ShareUpdateExclusiveLock) || versions::holds_lock(tag, ShareLock);
    if (!is_ahead && is_wanted_by_other_than_vacuum(table)) return false;
    LockRelationOid(table, mode);
    return true;
  });
}

Oid lock_table_named(Oid schema, const char* name) {
  return call([=] {
    // The name may mean another table by the time we have the lock.
    for (Oid locked = InvalidOid;;) {
      const Oid found = get_relname_relid(name, schema);
      if (found == locked || found == InvalidOid) return found;
      LockRelationOid(found, AccessShareLock);
      locked = found;
    }
  });
}

void unlock_table(Oid table) {
  call([=] { UnlockRelationOid(table, AccessShareLock); });
}

bool has_locked_writers_out(Oid table) {
  const LOCKTAG tag = tag_for(table, kWriterLock);
  return versions::holds_lock(tag, ExclusiveLock);
}

void lock_writers_out(Oid table) { queue_as_writer(table, ExclusiveLock); }

bool try_to_lock_writers_out(Oid table) { return try_to_lock(table, kWriterLock); }

void join_writers(Oid table) { queue_as_writer(table, ShareLock); }

bool has_joined_writers(Oid table) { return versions::holds_lock(tag_for(table, kWriterLock), ShareLock); }

void leave_writers(Oid table) {
  const LOCKTAG tag = tag_for(table, kWriterLock);
  call([&] { LockRelease(&tag, ShareLock, false); });
}

void lock_catalogue(Oid table) { wait_for(tag_for(table, kCatalogueLock)); }

void queue_to_commit(Oid table) { wait_for(tag_for(table, kCommitLock)); }

bool try_to_lock_catalogue(Oid table) { return try_to_lock(table, kCatalogueLock); }

bool has_locked_catalogue(Oid table) {
  return versions::holds_lock(tag_for(table, kCatalogueLock), ExclusiveLock);
}

Latch::Latch(Oid table, uint32_t part) : table_(table), part_(part) {
  const LOCKTAG tag = tag_for(table, kLatch, part);
  call([&] { LockAcquire(&tag, ExclusiveLock, false, false); });
}

Latch::~Latch() {
  const LOCKTAG tag = tag_for(table_, kLatch, part_);
  if (std::uncaught_exceptions() == 0) LockRelease(&tag, ExclusiveLock, false);
}

bool try_to_stop_writes(Oid table) {
  return call([table] { return ConditionalLockRelationOid(table, ShareLock); });
}

void lock_name(std::string_view name) {
  const LOCKTAG tag =
      tag_for(hash_bytes(reinterpret_cast<const unsigned char*>(name.data()), static_cast<int>(name.size())),
              kNameLock);
  wait_for(tag);
}

}  // namespace rqlstore::pg
