#include "pg/table_writer.h"
#include "pg/versions.h"

extern "C" {
#include <access/genam.h>
#include <access/heapam.h>
#include <access/hio.h>
#include <access/tableam.h>
#include <access/xact.h>
#include <catalog/pg_am.h>
#include <executor/executor.h>
#include <storage/bufmgr.h>
#include <utils/fmgrprotos.h>
}

namespace rqlstore::pg {
namespace {

constexpr size_t kGroupRows = 1000;
constexpr size_t kGroupBytes = size_t{256} << 10;

}  // namespace

TableWriter::TableWriter(const Table& table, bool freeze)
    : relation_(table.relation()), options_(freeze ? TABLE_INSERT_FROZEN | TABLE_INSERT_SKIP_FSM : 0) {
  executor_ = call(CreateExecutorState);
  const ContextSwitch to_executor(executor_->es_query_cxt);
  row_memory_ = new_context(CurrentMemoryContext);
  call([this] {
    target_ = makeNode(ResultRelInfo);
    InitResultRelInfo(target_, relation_, 0, nullptr, 0);
    ExecOpenIndices(target_, false);
    bulk_state_ = GetBulkInsertState();
    // The ring would write pages out, and flush WAL for them, while shared buffers stand empty.
    FreeAccessStrategy(bulk_state_->strategy);
    bulk_state_->strategy = nullptr;
  });
}

TupleTableSlot* TableWriter::fill_slot(size_t index, Fields fields) {
  if (index == slots_.size()) {
    const ContextSwitch to_executor(executor_->es_query_cxt);
    // A copy of the descriptor, since counting a thousand references to the table's own is slow.
    slots_.push_back(call([this] {
      TupleDesc shape =
          slots_.empty() ? CreateTupleDescCopy(RelationGetDescr(relation_)) : slots_[0]->tts_tupleDescriptor;
      return MakeSingleTupleTableSlot(shape, table_slot_callbacks(relation_));
    }));
  }
  TupleTableSlot* slot = slots_[index];
  for (size_t i = 0; i < fields.size(); ++i) {
    slot->tts_values[i] = fields[i].value;
    slot->tts_isnull[i] = fields[i].isnull;
  }
  return ExecStoreVirtualTuple(slot);
}

void TableWriter::insert(Fields fields, size_t bytes) {
  fill_slot(pending_rows_++, fields);
  pending_bytes_ += bytes;
  if (pending_rows_ == kGroupRows || pending_bytes_ >= kGroupBytes) flush();
}

void TableWriter::flush() {
  if (pending_rows_ == 0) return;
  {
    const ContextSwitch to_rows(row_memory_);
    call([this] {
      CHECK_FOR_INTERRUPTS();
      table_multi_insert(relation_, slots_.data(), static_cast<int>(pending_rows_), GetCurrentCommandId(true),
                         options_, bulk_state_);
      for (size_t i = 0; i < pending_rows_; ++i) {
        if (target_->ri_NumIndices > 0) versions::insert_index_entries(target_, slots_[i], executor_);
        ResetPerTupleExprContext(executor_);
        ExecClearTuple(slots_[i]);
      }
    });
  }
  pending_rows_ = pending_bytes_ = 0;
  MemoryContextReset(row_memory_);
}

void TableWriter::update(ItemPointerData place, Fields fields) {
  TupleTableSlot* slot = fill_slot(pending_rows_, fields);
  {
    const ContextSwitch to_rows(row_memory_);
    call([&] {
      CHECK_FOR_INTERRUPTS();
      versions::update_row(target_, &place, slot, executor_);
      ResetPerTupleExprContext(executor_);
      ExecClearTuple(slot);
    });
  }
  if (pending_rows_ == 0) MemoryContextReset(row_memory_);
}

void TableWriter::remove(ItemPointerData place) {
  call([&] { simple_table_tuple_delete(relation_, &place, SnapshotSelf); });
}

void TableWriter::finish() {
  flush();
  call([this] {
    FreeBulkInsertState(bulk_state_);
    table_finish_bulk_insert(relation_, options_);
    ExecCloseIndices(target_);
    FreeExecutorState(executor_);
    CommandCounterIncrement();
  });
}

void flush_pending_lists(const Table& table) {
  call([&] {
    List* indexes = RelationGetIndexList(table.relation());
    for (int i = 0; i < list_length(indexes); ++i) {
      Relation index = index_open(list_nth_oid(indexes, i), AccessShareLock);
      if (index->rd_rel->relam == GIN_AM_OID)
        DirectFunctionCall1(gin_clean_pending_list, RelationGetRelid(index));
      index_close(index, AccessShareLock);
    }
  });
}

}  // namespace rqlstore::pg
