#include "executor/triples/outlines.h"

#include <utility>

#include "pg/datum.h"
#include "pg/guard.h"
#include "pg/indexes.h"
#include "pg/memory.h"
#include "pg/versions.h"
#include "store/catalogue/dictionary.h"

extern "C" {
#include <access/relation.h>
#include <access/tableam.h>
#include <utils/fmgroids.h>
}

namespace rqlstore::executor {

void Outlines::open() {
  const pg::Table checked = store::open_table(dictionary_, store::Shape::kResources, pg::kRead);
  pg::call([&] {
    Relation index = pg::open_btree(checked.relation(), {store::ResourceColumn::kId});
    if (index == nullptr) return;
    Relation table = relation_open(dictionary_, AccessShareLock);
    scan_ = pg::versions::begin_index_scan(table, index, snapshot_, 1);
    slot_ = table_slot_create(table, nullptr);
    fmgr_info(F_INT8EQ, &equality_);
  });
}

const std::vector<store::outline::Item>& Outlines::of(Id resource) {
  if (last_ == resource) return items_;
  const pg::ContextSwitch to_own(memory_);
  if (!last_) open();
  last_ = resource;
  if (scan_ == nullptr) return items_ = store::Dictionary(dictionary_, pg::kRead).outline_of(resource);
  NullableDatum outline = pg::kNull;
  pg::call([&] {
    ScanKeyData key;
    ScanKeyEntryInitializeWithInfo(&key, 0, 1, BTEqualStrategyNumber, InvalidOid, InvalidOid, &equality_,
                                   Int64GetDatum(resource));
    index_rescan(scan_, &key, 1, nullptr, 0);
    if (index_getnext_slot(scan_, ForwardScanDirection, slot_))
      outline.value = slot_getattr(slot_, store::ResourceColumn::kOutline + 1, &outline.isnull);
  });
  items_.clear();
  if (!outline.isnull) items_ = store::outline::decode(pg::Detoasted(outline.value).bytes());
  return items_;
}

void Outlines::close() {
  last_.reset();
  if (scan_ == nullptr) return;
  pg::call([scan = std::exchange(scan_, nullptr), this] {
    Relation table = scan->heapRelation;
    Relation index = scan->indexRelation;
    ExecDropSingleTupleTableSlot(slot_);
    index_endscan(scan);
    index_close(index, AccessShareLock);
    relation_close(table, AccessShareLock);
  });
}

}  // namespace rqlstore::executor
