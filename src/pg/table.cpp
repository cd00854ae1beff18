#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "pg/indexes.h"
#include "pg/steady_view.h"
#include "pg/table.h"
#include "pg/versions.h"

extern "C" {
#include <access/genam.h>
#include <access/relation.h>
#include <access/sysattr.h>
#include <access/tableam.h>
#include <access/xact.h>
#include <catalog/pg_type.h>
#include <utils/acl.h>
#include <utils/fmgroids.h>
#include <utils/lsyscache.h>
#include <utils/rls.h>
#include <utils/snapmgr.h>
}

namespace rqlstore::pg {
namespace {

constexpr size_t kMostKeys = 2;

Error altered(Relation relation, std::string detail) {
  return Error(sqlstate::kDataCorrupted,
               fmt::format("table \"{}\" is not as rqlstore made it", RelationGetRelationName(relation)))
      .with_detail(std::move(detail));
}

bool has_columns(Relation relation, std::span<const Oid> types) {
  TupleDesc shape = RelationGetDescr(relation);
  if (relation->rd_rel->relkind != RELKIND_RELATION || static_cast<size_t>(shape->natts) != types.size())
    return false;
  for (size_t i = 0; i < types.size(); ++i) {
    if (TupleDescAttr(shape, i)->atttypid != types[i]) return false;
  }
  return true;
}

}  // namespace

void require_select(Oid relid) {
  call([relid] {
    const AclResult result = pg_class_aclcheck(relid, GetUserId(), ACL_SELECT);
    if (result != ACLCHECK_OK) aclcheck_error(result, OBJECT_TABLE, get_rel_name(relid));
    if (check_enable_rls(relid, InvalidOid, false) == RLS_ENABLED) {
      ereport(ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
              errmsg("rqlstore does not support row-level security on table \"%s\"", get_rel_name(relid)));
    }
  });
}

std::optional<int32_t> first_integer(Oid relid, int32_t if_empty) {
  return call([=] {
    std::optional<int32_t> value;
    Relation table = relation_open(relid, AccessShareLock);
    TupleDesc shape = RelationGetDescr(table);
    if (table->rd_rel->relkind == RELKIND_RELATION && shape->natts > 0 &&
        TupleDescAttr(shape, 0)->atttypid == INT4OID) {
      TupleTableSlot* slot = table_slot_create(table, nullptr);
      TableScanDesc scan = table_beginscan_strat(table, SnapshotSelf, 0, nullptr, false, false);
      bool is_null = false;
      value = table_scan_getnextslot(scan, ForwardScanDirection, slot)
                  ? DatumGetInt32(slot_getattr(slot, 1, &is_null))
                  : if_empty;
      ExecDropSingleTupleTableSlot(slot);
      table_endscan(scan);
    }
    relation_close(table, AccessShareLock);
    return value;
  });
}

Table::Table(Oid relid, Access access, std::span<const Oid> column_types)
    : relation_(
          call([=] { return relation_open(relid, access == kRead ? AccessShareLock : RowExclusiveLock); })),
      access_(access),
      column_count_(column_types.size()) {
  if (access == kRead) require_select(relid);
  if (!has_columns(relation_, column_types)) throw altered(relation_, "Its columns differ.");
}

Table::~Table() {
  if (std::uncaught_exceptions() == 0) relation_close(relation_, access_ == kRead ? AccessShareLock : NoLock);
}

Snapshot Table::snapshot() const {
  if (access_ == kWrite) {
    Snapshot steady = SteadyView::of(RelationGetNamespace(relation_));
    return steady != nullptr ? steady : SnapshotSelf;
  }
  if (!ActiveSnapshotSet()) throw Error(sqlstate::kWrongState, "cannot read a store outside a statement");
  return GetActiveSnapshot();
}

Scan::Scan(const Table& table, Snapshot snapshot) : Scan(table, std::initializer_list<int>()) {
  begin_table_scan(table, snapshot);
}

Scan::Scan(const Table& table, std::initializer_list<int> index_columns, Snapshot snapshot)
    : relation_(table.relation()),
      slot_(call([&] { return table_slot_create(table.relation(), nullptr); })),
      fields_(table.column_count()),
      row_(fields_) {
  if (index_columns.size() == 0) return;
  if (snapshot == nullptr) snapshot = table.snapshot();
  const bool is_by_uri = *index_columns.begin() == kUriKey;
  index_ = call(
      [&] { return open_btree(table.relation(), is_by_uri ? std::initializer_list<int>() : index_columns); });
  if (index_ == nullptr) {
    if (is_by_uri) throw altered(table.relation(), "One of its indexes is missing.");
    for (const int column : index_columns) unindexed_keys_.emplace_back(column, std::nullopt);
    begin_table_scan(table, snapshot);
    return;
  }
  call([&] {
    index_scan_ = versions::begin_index_scan(table.relation(), index_, to_scan_with(snapshot),
                                             static_cast<int>(index_columns.size()));
    fmgr_info(F_INT8EQ, &equality_);
  });
}

// What a writer looks up is no read of the user's, so under SERIALIZABLE it takes no predicate locks: they
// would make writers of unrelated triples fail.
Snapshot Scan::to_scan_with(Snapshot snapshot) {
  if (!IsolationIsSerializable() || snapshot != SteadyView::of(RelationGetNamespace(relation_)))
    return snapshot;
  filter_ = snapshot;
  return SnapshotAny;
}

void Scan::begin_table_scan(const Table& table, Snapshot snapshot) {
  table_scan_ = call([&] {
    return table_beginscan_strat(table.relation(), to_scan_with(snapshot), 0, nullptr, true, false);
  });
}

Scan::~Scan() {
  if (std::uncaught_exceptions() > 0) return;
  ExecDropSingleTupleTableSlot(slot_);
  if (table_scan_ != nullptr) table_endscan(table_scan_);
  if (index_scan_ != nullptr) index_endscan(index_scan_);
  if (index_ != nullptr) index_close(index_, AccessShareLock);
}

void Scan::seek(std::initializer_list<std::optional<int64_t>> keys) {
  if (index_ == nullptr) {
    for (size_t i = 0; i < keys.size(); ++i) unindexed_keys_[i].second = keys.begin()[i];
    return call([this] { table_rescan(table_scan_, nullptr); });
  }
  std::array<ScanKeyData, kMostKeys> scan_keys;
  call([&] {
    AttrNumber count = 0;
    for (const auto& key : keys) {
      ScanKey scan_key = &scan_keys.at(count++);
      ScanKeyEntryInitializeWithInfo(scan_key, key ? 0 : SK_ISNULL | SK_SEARCHNULL, count,
                                     BTEqualStrategyNumber, InvalidOid, InvalidOid, &equality_,
                                     Int64GetDatum(key.value_or(0)));
    }
    index_rescan(index_scan_, scan_keys.data(), count, nullptr, 0);
  });
}

const Row* Scan::next() {
  const auto matches = [this](const auto& key) {
    return row_.is_null(key.first) ? !key.second : key.second == row_.bigint(key.first);
  };
  while (advance()) {
    if (std::all_of(unindexed_keys_.begin(), unindexed_keys_.end(), matches)) return &row_;
  }
  return nullptr;
}

bool Scan::advance() {
  const bool found = call([this] {
    do {
      CHECK_FOR_INTERRUPTS();
      if (index_scan_ != nullptr ? !index_getnext_slot(index_scan_, ForwardScanDirection, slot_)
                                 : !table_scan_getnextslot(table_scan_, ForwardScanDirection, slot_)) {
        return false;
      }
    } while (filter_ != nullptr && !table_tuple_satisfies_snapshot(relation_, slot_, filter_));
    slot_getallattrs(slot_);
    return true;
  });
  for (size_t i = 0; found && i < fields_.size(); ++i)
    fields_[i] = {slot_->tts_values[i], slot_->tts_isnull[i]};
  return found;
}

bool Scan::is_latest() const {
  return call([this] { return table_tuple_satisfies_snapshot(relation_, slot_, SnapshotSelf); });
}

ItemPointerData Scan::place() const { return slot_->tts_tid; }

TransactionId Scan::author() const {
  bool is_null = false;
  return DatumGetTransactionId(
      call([&] { return slot_getsysattr(slot_, MinTransactionIdAttributeNumber, &is_null); }));
}

}  // namespace rqlstore::pg
