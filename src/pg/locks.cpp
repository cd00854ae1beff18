#include "pg/locks.h"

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

LOCKTAG tag_for(uint32 key, uint16 purpose) {
  LOCKTAG tag;
  SET_LOCKTAG_ADVISORY(tag, MyDatabaseId, 0, key, purpose);
  return tag;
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

bool has_locked_writers_out(Oid table) {
  const LOCKTAG tag = tag_for(table, kWriterLock);
  return versions::holds_lock(tag, ExclusiveLock);
}

void lock_writers_out(Oid table) {
  call([table] {
    const LOCKTAG tag = tag_for(table, kWriterLock);
    if (LockAcquire(&tag, ExclusiveLock, false, true) == LOCKACQUIRE_NOT_AVAIL) {
      // The writer ahead of us may go on to drop the table, and would then wait for us.
      UnlockRelationOid(table, AccessShareLock);
      LockAcquire(&tag, ExclusiveLock, false, false);
    }
    AcceptInvalidationMessages();
  });
}

void lock_name(std::string_view name) {
  const LOCKTAG tag =
      tag_for(hash_bytes(reinterpret_cast<const unsigned char*>(name.data()), static_cast<int>(name.size())),
              kNameLock);
  call([&] {
    LockAcquire(&tag, ExclusiveLock, false, false);
    AcceptInvalidationMessages();
  });
}

}  // namespace rqlstore::pg
