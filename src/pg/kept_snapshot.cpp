#include "pg/kept_snapshot.h"

#include <exception>

#include "pg/guard.h"

extern "C" {
#include <access/xact.h>
#include <utils/snapmgr.h>
}

namespace rqlstore::pg {

KeptSnapshot::KeptSnapshot(Moment moment)
    : snapshot_(call([moment] {
        CommandCounterIncrement();
        // A copy, since the transaction's own goes on to see later commands.
        PushCopiedSnapshot(moment == Moment::kLatest ? GetLatestSnapshot() : GetTransactionSnapshot());
        Snapshot copy = RegisterSnapshot(GetActiveSnapshot());
        PopActiveSnapshot();
        return copy;
      })) {}

KeptSnapshot::~KeptSnapshot() {
  if (std::uncaught_exceptions() == 0) UnregisterSnapshot(snapshot_);
}

void KeptSnapshot::read_in(const std::function<void()>& body) const {
  call([this] { PushCopiedSnapshot(snapshot_); });
  body();
  call(PopActiveSnapshot);
}

}  // namespace rqlstore::pg
