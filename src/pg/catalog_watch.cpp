#include "pg/catalog_watch.h"

#include <utility>

#include "pg/guard.h"

extern "C" {
#include <miscadmin.h>
#include <utils/inval.h>
#include <utils/syscache.h>
}

namespace rqlstore::pg {

namespace {

uint64_t changes = 0;
void (*on_change)(Oid) = nullptr;

void note_change(Oid table) {
  ++changes;
  if (on_change != nullptr) on_change(table);
}

void watch() {
  static bool is_watching = false;
  if (std::exchange(is_watching, true)) return;
  call([] {
    CacheRegisterRelcacheCallback([](Datum, Oid table) { note_change(table); }, 0);
    for (const int catalog : {PROCOID, TYPEOID, NAMESPACEOID, OPEROID, AMOPOPID, FOREIGNSERVEROID,
                              FOREIGNDATAWRAPPEROID, AUTHOID, AUTHMEMROLEMEM}) {
      CacheRegisterSyscacheCallback(
          catalog, [](Datum, int, uint32) { note_change(InvalidOid); }, 0);
    }
  });
}

}  // namespace

uint64_t catalog_changes() {
  watch();
  return changes;
}

void listen_to_catalog_changes(void (*listener)(Oid)) {
  watch();
  on_change = listener;
}

Oid current_role() { return GetUserId(); }

}  // namespace rqlstore::pg
