#include <algorithm>
#include <utility>
#include <vector>

#include "pg/commit.h"

extern "C" {
#include <access/xact.h>
#include <storage/proc.h>
#include <storage/procarray.h>
#include <utils/lsyscache.h>
}

namespace rqlstore::pg {
namespace {

std::vector<std::pair<void (*)(Oid), Oid>> pending;

void on_transaction_event(XactEvent event, void* /*unused*/) {
  if (event != XACT_EVENT_PRE_COMMIT || pending.empty()) return pending.clear();
  entry([] {
    for (const auto& item : std::exchange(pending, {})) {
      if (call([&] { return get_rel_name(item.second); }) != nullptr) item.first(item.second);
    }
  });
}

}  // namespace

void before_commit(void (*action)(Oid table), Oid table) {
  static bool is_registered = false;
  if (!is_registered) call([] { RegisterXactCallback(on_transaction_event, nullptr); });
  is_registered = true;
  if (std::find(pending.begin(), pending.end(), std::pair(action, table)) == pending.end())
    pending.emplace_back(action, table);
}

bool has_older_snapshot(TransactionId transaction) {
  return call([transaction] {
    int count = 0;
    pfree(GetCurrentVirtualXIDs(transaction, /*excludeXmin0=*/true, /*allDbs=*/false,
                                PROC_IS_AUTOVACUUM | PROC_IN_VACUUM, &count));
    return count > 0;
  });
}

}  // namespace rqlstore::pg
