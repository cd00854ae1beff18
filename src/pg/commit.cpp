#include <algorithm>
#include <utility>
#include <vector>

#include "pg/commit.h"

extern "C" {
#include <access/xact.h>
#include <storage/proc.h>
#include <storage/procarray.h>
#include <storage/sinval.h>
#include <utils/lsyscache.h>
}

namespace rqlstore::pg {
namespace {

struct Action {
  void (*run)(Oid);
  Oid table;
  bool is_for_prepare_too;

  bool operator==(const Action&) const = default;
};

std::vector<Action> pending;

uint64_t rollback_count = 0;
uint64_t transaction_count = 0;

void count_rollback() { rollback_count += GetTopTransactionIdIfAny() == InvalidTransactionId ? 0 : 1; }

void on_subtransaction_event(SubXactEvent event, SubTransactionId /*own*/, SubTransactionId /*parent*/,
                             void* /*unused*/) {
  if (event == SUBXACT_EVENT_ABORT_SUB) count_rollback();
}

void on_transaction_event(XactEvent event, void* /*unused*/) {
  transaction_count += event == XACT_EVENT_PRE_COMMIT || event == XACT_EVENT_PRE_PREPARE ? 0 : 1;
  if (event == XACT_EVENT_ABORT || event == XACT_EVENT_PREPARE) count_rollback();
  if (event == XACT_EVENT_PRE_PREPARE)
    std::erase_if(pending, [](const Action& action) { return !action.is_for_prepare_too; });
  if ((event != XACT_EVENT_PRE_COMMIT && event != XACT_EVENT_PRE_PREPARE) || pending.empty())
    return pending.clear();
  entry([] {
    // An action may ask for another.
    while (!pending.empty()) {
      for (const auto& item : std::exchange(pending, {})) {
        if (call([&] { return get_rel_name(item.table); }) != nullptr) item.run(item.table);
      }
    }
  });
}

void watch_transactions() {
  static bool is_watching = false;
  if (is_watching) return;
  call([] {
    RegisterXactCallback(on_transaction_event, nullptr);
    RegisterSubXactCallback(on_subtransaction_event, nullptr);
  });
  is_watching = true;
}

void add(const Action& action) {
  watch_transactions();
  if (std::ranges::count(pending, action) == 0) pending.push_back(action);
}

}  // namespace

uint64_t rollbacks() {
  watch_transactions();
  return rollback_count;
}

void before_commit(void (*action)(Oid table), Oid table) { add({action, table, false}); }

void before_commit_or_prepare(void (*action)(Oid table), Oid table) { add({action, table, true}); }

void drop_plans_on(Oid table) {
  SharedInvalidationMessage message{};
  message.rc = {SHAREDINVALRELCACHE_ID, MyDatabaseId, table};
  call([&] { LocalExecuteInvalidationMessage(&message); });
}

bool has_older_snapshot(TransactionId transaction) {
  return call([transaction] {
    int count = 0;
    pfree(GetCurrentVirtualXIDs(transaction, /*excludeXmin0=*/true, /*allDbs=*/false,
                                PROC_IS_AUTOVACUUM | PROC_IN_VACUUM, &count));
    return count > 0;
  });
}

uint64_t transactions() {
  watch_transactions();
  return transaction_count;
}

}  // namespace rqlstore::pg
