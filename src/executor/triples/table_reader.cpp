#include "executor/triples/table_reader.h"

#include <utility>

#include "executor/heap_pages.h"
#include "pg/extension.h"
#include "pg/guard.h"
#include "pg/indexes.h"
#include "pg/memory.h"
#include "pg/versions.h"

extern "C" {
#include <access/relation.h>
#include <access/tableam.h>
#include <utils/datum.h>
#include <utils/fmgroids.h>
}

namespace rqlstore::executor {

namespace {

using Way = Read::Way;
using store::InstanceColumn;

// Each holds locks and pages.
constexpr size_t kMostOpenTables = 256;

Relation open_index(Relation table, bool is_of_classes, Way way, Oid text_key) {
  if (way == Way::kByTextKey) return pg::open_btree_of_bytes(table, text_key, TripleColumn::kValue);
  if (way == Way::kByObject) return pg::open_btree_of_values(table, TripleColumn::kObject);
  if (way == Way::kBySubject)
    return pg::open_btree(table, {is_of_classes ? int{InstanceColumn::kId} : int{TripleColumn::kSubject}});
  return pg::open_btree(table, {is_of_classes ? int{InstanceColumn::kClass} : int{TripleColumn::kProperty}});
}

}  // namespace

TableReader::TableReader(store::Directory& directory, Snapshot snapshot, Wanted wanted)
    : directory_(directory),
      snapshot_(snapshot),
      wanted_(wanted),
      memory_(CurrentMemoryContext),
      row_memory_(pg::new_small_context(memory_)) {
  pg::call([this] {
    fmgr_info(F_INT8EQ, &equal_ids_);
    fmgr_info(F_BYTEAEQ, &equal_bytes_);
  });
}

TableReader::OpenTable& TableReader::open(store::TableNumber number) {
  if (const auto known = tables_.find(number); known != tables_.end()) return known->second;
  if (tables_.size() == kMostOpenTables) close();
  const store::TableInfo& info = directory_.tables().at(number);
  // This checks the rights and the columns.
  const pg::Table checked = store::open_table(store::relid_of(directory_.store().schema(), info),
                                              store::rows_shape(info.sort), pg::kRead);
  OpenTable& table = tables_[number];
  table.relation =
      pg::call([&] { return relation_open(RelationGetRelid(checked.relation()), AccessShareLock); });
  table.is_of_classes = info.sort == store::Sort::kClass;
  const auto target = [this](int column) { return wanted_[column] ? &rows_[column] : nullptr; };
  if (table.is_of_classes) {
    table.targets = {target(TripleColumn::kSubject), target(TripleColumn::kObject), nullptr,
                     target(TripleColumn::kGraphs), target(TripleColumn::kOrigin)};
  } else {
    for (int column = 0; column < kTripleColumns; ++column) table.targets.push_back(target(column));
  }
  return table;
}

IndexScanDesc TableReader::index_scan(OpenTable& table, Way way) {
  std::optional<IndexScanDesc>& scan = table.index_scans[static_cast<size_t>(way)];
  if (scan || way == Way::kWhole) return scan.value_or(nullptr);
  const Oid text_key = way == Way::kByTextKey ? pg::extension().function("rdf_text_key") : InvalidOid;
  return scan.emplace(pg::call([&]() -> IndexScanDesc {
    Relation index = open_index(table.relation, table.is_of_classes, way, text_key);
    return index == nullptr ? nullptr : pg::versions::begin_index_scan(table.relation, index, snapshot_, 1);
  }));
}

void TableReader::start(const Read& read) {
  const pg::ContextSwitch to_reader(memory_);
  table_ = &open(read.table);
  index_scan_ = index_scan(*table_, read.way);
  is_done_ = false;
  most_rows_ = 16;
  pg::call([&] {
    if (index_scan_ != nullptr) {
      ScanKeyData key;
      ScanKeyEntryInitializeWithInfo(&key, 0, 1, BTEqualStrategyNumber, InvalidOid, InvalidOid,
                                     read.way == Way::kByTextKey ? &equal_bytes_ : &equal_ids_, read.key);
      index_rescan(index_scan_, &key, 1, nullptr, 0);
    } else if (table_->scan != nullptr) {
      table_rescan(table_->scan, nullptr);
    } else {
      table_->scan = table_beginscan(table_->relation, snapshot_, 0, nullptr);
    }
  });
}

// Runs inside pg::call().
void TableReader::fetch_rows() {
  CHECK_FOR_INTERRUPTS();
  MemoryContextReset(row_memory_);
  if (table_->slot == nullptr) table_->slot = table_slot_create(table_->relation, nullptr);
  TupleTableSlot* slot = table_->slot;
  for (rows_.size = 0; rows_.size < most_rows_; ++rows_.size) {
    is_done_ = index_scan_ != nullptr ? !index_getnext_slot(index_scan_, ForwardScanDirection, slot)
                                      : !table_scan_getnextslot(table_->scan, ForwardScanDirection, slot);
    if (is_done_) break;
    slot_getallattrs(slot);
    MemoryContextSwitchTo(row_memory_);
    for (size_t i = 0; i < table_->targets.size(); ++i) {
      Column* target = table_->targets[i];
      if (target == nullptr) continue;
      const bool is_in_page =
          !slot->tts_isnull[i] && !TupleDescAttr(slot->tts_tupleDescriptor, static_cast<int>(i))->attbyval;
      target->nulls[rows_.size] = slot->tts_isnull[i];
      target->values[rows_.size] =
          is_in_page ? datumCopy(slot->tts_values[i], false, -1) : slot->tts_values[i];
    }
    MemoryContextSwitchTo(memory_);
  }
  most_rows_ = std::min(most_rows_ * 2, kBatchRows);
  // Many tables are open at once, and none may keep a page pinned.
  if (!is_done_) return;
  ExecClearTuple(slot);
  if (index_scan_ != nullptr) table_index_fetch_reset(index_scan_->xs_heapfetch);
}

OwnBatch* TableReader::next() {
  if (is_done_) return nullptr;
  const pg::ContextSwitch to_reader(memory_);
  if (index_scan_ == nullptr && has_readable_pages(table_->relation, snapshot_)) {
    rows_.size = read_page(table_->scan, table_->targets);
    is_done_ = rows_.size == 0;
  } else {
    pg::call([this] { fetch_rows(); });
  }
  if (table_->is_of_classes) std::fill_n(rows_[TripleColumn::kValue].nulls.begin(), rows_.size, true);
  return rows_.size == 0 ? nullptr : &rows_;
}

void TableReader::close(OpenTable& table) {
  pg::call([&] {
    if (table.slot != nullptr) ExecDropSingleTupleTableSlot(table.slot);
    if (table.scan != nullptr) table_endscan(table.scan);
    for (const std::optional<IndexScanDesc>& opened : table.index_scans) {
      IndexScanDesc scan = opened.value_or(nullptr);
      if (scan == nullptr) continue;
      Relation index = scan->indexRelation;
      index_endscan(scan);
      index_close(index, AccessShareLock);
    }
    relation_close(table.relation, AccessShareLock);
  });
}

void TableReader::close() {
  is_done_ = true;
  for (auto& [number, table] : std::exchange(tables_, {})) close(table);
}

}  // namespace rqlstore::executor
