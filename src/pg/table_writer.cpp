#include "pg/table_writer.h"

#include <algorithm>
#include <utility>

#include "pg/indexes.h"
#include "pg/versions.h"

extern "C" {
#include <access/genam.h>
#include <access/heapam.h>
#include <access/hio.h>
#include <access/tableam.h>
#include <access/xact.h>
#include <catalog/index.h>
#include <catalog/pg_am.h>
#include <executor/executor.h>
#include <storage/bufmgr.h>
#include <utils/fmgrprotos.h>
}

namespace rqlstore::pg {
namespace {

constexpr size_t kGroupRows = 1000;
constexpr size_t kGroupBytes = size_t{256} << 10;

bool may_postpone_entries(Relation index, const IndexInfo* info) {
  return info->ii_Predicate == NIL && !info->ii_Unique && info->ii_ExclusionOps == nullptr &&
         info->ii_ReadyForInserts && is_on_uri_key(index);
}

}  // namespace

TableWriter::TableWriter(const Table& table) : table_(table), relation_(table.relation()) {
  require_faithful_writes(table);
  if (SqlWriter::is_needed(table)) by_sql_.emplace(table);
  executor_ = call(CreateExecutorState);
  const ContextSwitch to_executor(executor_->es_query_cxt);
  row_memory_ = new_context(CurrentMemoryContext);
  call([this] {
    target_ = makeNode(ResultRelInfo);
    InitResultRelInfo(target_, relation_, 0, nullptr, 0);
    ExecOpenIndices(target_, false);
    for (int i = 0; i < target_->ri_NumIndices; ++i) {
      if (may_postpone_entries(target_->ri_IndexRelationDescs[i], target_->ri_IndexRelationInfo[i]))
        hash_index_ = i;
    }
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

// A row that breaks a NOT NULL goes the way of SQL, for PostgreSQL's own error.
bool TableWriter::lacks_required_field(Fields fields) const {
  TupleDesc shape = RelationGetDescr(relation_);
  for (int i = 0; shape->constr != nullptr && i < shape->natts; ++i) {
    if (fields[i].isnull && TupleDescAttr(shape, i)->attnotnull) return true;
  }
  return false;
}

void TableWriter::insert(Fields fields, size_t bytes) {
  if (lacks_required_field(fields)) return SqlWriter(table_).insert(fields);
  if (by_sql_) {
    pending_fields_.insert(pending_fields_.end(), fields.begin(), fields.end());
  } else {
    fill_slot(pending_rows_, fields);
  }
  ++pending_rows_;
  pending_bytes_ += bytes;
  if (pending_rows_ == kGroupRows || pending_bytes_ >= kGroupBytes) flush();
}

void TableWriter::flush() {
  if (pending_rows_ == 0) return;
  by_sql_ ? by_sql_->insert(std::exchange(pending_fields_, {})) : insert_directly();
  pending_rows_ = pending_bytes_ = 0;
  MemoryContextReset(row_memory_);
}

void TableWriter::insert_directly() {
  const ContextSwitch to_rows(row_memory_);
  call([this] {
    CHECK_FOR_INTERRUPTS();
    table_multi_insert(relation_, slots_.data(), static_cast<int>(pending_rows_), GetCurrentCommandId(true),
                       0, bulk_state_);
    for (size_t i = 0; i < pending_rows_; ++i) {
      if (target_->ri_NumIndices > 0) index_new_row(slots_[i]);
      ResetPerTupleExprContext(executor_);
      ExecClearTuple(slots_[i]);
    }
  });
}

// Runs inside call().
void TableWriter::index_new_row(TupleTableSlot* slot) {
  if (hash_index_ < 0) return versions::insert_index_entries(target_, slot, executor_);
  IndexInfo* info = target_->ri_IndexRelationInfo[hash_index_];
  GetPerTupleExprContext(executor_)->ecxt_scantuple = slot;
  Datum key = 0;
  bool is_null = false;
  FormIndexDatum(info, slot, executor_, &key, &is_null);
  if (!is_null) postponed_.push_back({DatumGetInt64(key), slot->tts_tid});
  info->ii_ReadyForInserts = is_null;
  versions::insert_index_entries(target_, slot, executor_);
  info->ii_ReadyForInserts = true;
}

void TableWriter::insert_postponed_entries() {
  std::sort(postponed_.begin(), postponed_.end(),
            [](const Entry& left, const Entry& right) { return left.key < right.key; });
  const ContextSwitch to_rows(row_memory_);
  call([this] {
    for (Entry& entry : postponed_) {
      CHECK_FOR_INTERRUPTS();
      Datum key = Int64GetDatum(entry.key);
      bool is_null = false;
      index_insert(target_->ri_IndexRelationDescs[hash_index_], &key, &is_null, &entry.place, relation_,
                   UNIQUE_CHECK_NO, false, target_->ri_IndexRelationInfo[hash_index_]);
    }
  });
}

void TableWriter::update(ItemPointerData place, Fields fields) {
  if (by_sql_ || lacks_required_field(fields)) {
    SqlWriter(table_).update(place, fields);
  } else {
    TupleTableSlot* slot = fill_slot(pending_rows_, fields);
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
  if (by_sql_) return by_sql_->remove(place);
  call([&] { simple_table_tuple_delete(relation_, &place, SnapshotSelf); });
}

void TableWriter::finish() {
  flush();
  insert_postponed_entries();
  call([this] {
    FreeBulkInsertState(bulk_state_);
    table_finish_bulk_insert(relation_, 0);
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
      if (index->rd_rel->relam == GIN_AM_OID && index->rd_index->indisvalid)
        DirectFunctionCall1(gin_clean_pending_list, RelationGetRelid(index));
      index_close(index, AccessShareLock);
    }
  });
}

}  // namespace rqlstore::pg
