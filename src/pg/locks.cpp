#include "pg/locks.h"
#include "pg/versions.h"

extern "C" {
#include <common/hashfn.h>
#include <storage/lmgr.h>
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

}  // namespace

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
