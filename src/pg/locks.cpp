#include "pg/locks.h"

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

bool lock(uint32 key, uint16 purpose) {
  return call([=] {
    LOCKTAG tag;
    SET_LOCKTAG_ADVISORY(tag, MyDatabaseId, 0, key, purpose);
    if (LockHeldByMe(&tag, ExclusiveLock)) return false;
    LockAcquire(&tag, ExclusiveLock, false, false);
    AcceptInvalidationMessages();
    return true;
  });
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

bool lock_writers_out(Oid table) { return lock(table, kWriterLock); }

void lock_name(std::string_view name) {
  lock(hash_bytes(reinterpret_cast<const unsigned char*>(name.data()), static_cast<int>(name.size())),
       kNameLock);
}

}  // namespace rqlstore::pg
