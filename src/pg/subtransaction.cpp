#include "pg/subtransaction.h"

#include "pg/guard.h"

extern "C" {
#include <access/xact.h>
#include <utils/resowner.h>
}

namespace rqlstore::pg {

void in_subtransaction(const std::function<void()>& body) {
  MemoryContext memory = CurrentMemoryContext;
  ResourceOwner owner = CurrentResourceOwner;
  const auto end_by = [&](void (*end)()) {
    call(end);
    MemoryContextSwitchTo(memory);
    CurrentResourceOwner = owner;
  };
  call([] { BeginInternalSubTransaction(nullptr); });
  MemoryContextSwitchTo(memory);
  try {
    body();
  } catch (...) {
    end_by(RollbackAndReleaseCurrentSubTransaction);
    throw;
  }
  end_by(ReleaseCurrentSubTransaction);
}

}  // namespace rqlstore::pg
