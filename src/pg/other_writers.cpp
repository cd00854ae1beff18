#include "pg/other_writers.h"

#include "pg/guard.h"
#include "pg/steady_view.h"

extern "C" {
#include <access/heapam.h>
#include <access/tableam.h>
#include <access/visibilitymap.h>
#include <access/xact.h>
#include <miscadmin.h>
#include <storage/bufmgr.h>
#include <storage/lmgr.h>
#include <storage/procarray.h>
#include <utils/rel.h>
#include <utils/snapmgr.h>
}

namespace rqlstore::pg {

namespace {

// Runs inside call().
bool page_has_unseen_rows(Relation relation, BlockNumber block, Snapshot snapshot) {
  const Buffer buffer = ReadBuffer(relation, block);
  LockBuffer(buffer, BUFFER_LOCK_SHARE);
  Page page = BufferGetPage(buffer);
  bool is_found = false;
  for (OffsetNumber offset = FirstOffsetNumber; !is_found && offset <= PageGetMaxOffsetNumber(page);
       ++offset) {
    ItemId item = PageGetItemId(page, offset);
    if (!ItemIdIsNormal(item)) continue;
    HeapTupleData row{ItemIdGetLength(item),
                      {},
                      RelationGetRelid(relation),
                      reinterpret_cast<HeapTupleHeader>(PageGetItem(page, item))};
    ItemPointerSet(&row.t_self, block, offset);
    is_found = !HeapTupleSatisfiesVisibility(&row, snapshot, buffer) &&
               HeapTupleSatisfiesVisibility(&row, SnapshotSelf, buffer);
  }
  UnlockReleaseBuffer(buffer);
  return is_found;
}

}  // namespace

bool lock_row(const Table& table, ItemPointerData place) {
  Snapshot snapshot = table.snapshot();
  return call([&] {
    TupleTableSlot* slot = table_slot_create(table.relation(), nullptr);
    TM_FailureData failure;
    const TM_Result result =
        table_tuple_lock(table.relation(), &place, snapshot, slot, GetCurrentCommandId(true),
                         LockTupleNoKeyExclusive, LockWaitBlock, 0, &failure);
    ExecDropSingleTupleTableSlot(slot);
    return result == TM_Ok;
  });
}

bool is_own_transaction(TransactionId transaction) {
  return TransactionIdIsCurrentTransactionId(transaction);
}

bool is_running_elsewhere(TransactionId transaction) {
  return !is_own_transaction(transaction) && call([=] { return TransactionIdIsInProgress(transaction); });
}

void wait_for_transaction(TransactionId transaction) {
  call([=] { XactLockTableWait(transaction, nullptr, nullptr, XLTW_None); });
}

bool has_unseen_rows(const Table& table) {
  Relation relation = table.relation();
  if (relation->rd_tableam != GetHeapamTableAmRoutine()) return true;
  const SteadyView view(RelationGetNamespace(relation));
  Snapshot snapshot = table.snapshot();
  return call([&] {
    Buffer map = InvalidBuffer;
    bool is_found = false;
    const BlockNumber blocks = RelationGetNumberOfBlocks(relation);
    for (BlockNumber block = blocks; !is_found && block-- > 0;) {
      CHECK_FOR_INTERRUPTS();
      is_found = !VM_ALL_VISIBLE(relation, block, &map) && page_has_unseen_rows(relation, block, snapshot);
    }
    if (map != InvalidBuffer) ReleaseBuffer(map);
    return is_found;
  });
}

Error serialization_failure() {
  return {sqlstate::kSerializationFailure,
          "could not serialize access due to a concurrent change of the store"};
}

}  // namespace rqlstore::pg
