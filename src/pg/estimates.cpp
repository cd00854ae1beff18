#include "pg/estimates.h"

#include "pg/ddl.h"
#include "pg/locks.h"
#include "pg/sql.h"
#include "pg/versions.h"

extern "C" {
#include <access/relation.h>
#include <access/xact.h>
}

namespace rqlstore::pg {
namespace {

void keep_for_rollback(Oid relation) {
  HeapTuple row = SearchSysCache1(RELOID, ObjectIdGetDatum(relation));
  if (row == nullptr) return;
  const bool is_ours = HeapTupleHeaderGetRawXmin(row->t_data) == GetCurrentTransactionIdIfAny();
  ReleaseSysCache(row);
  if (!is_ours) versions::rewrite_class_row(relation, [](FormData_pg_class& /*unchanged*/) {});
}

}  // namespace

double estimated_rows(Oid table) {
  return call([table] {
    HeapTuple row = SearchSysCache1(RELOID, ObjectIdGetDatum(table));
    if (row == nullptr) return -1.0;
    const double rows = reinterpret_cast<Form_pg_class>(GETSTRUCT(row))->reltuples;
    ReleaseSysCache(row);
    return rows;
  });
}

void keep_estimates_for_rollback(Oid table) {
  call([table] {
    CommandCounterIncrement();
    Relation relation = relation_open(table, AccessShareLock);
    const List* indexes = RelationGetIndexList(relation);
    relation_close(relation, NoLock);
    keep_for_rollback(table);
    for (int i = 0; i < list_length(indexes); ++i) keep_for_rollback(list_nth_oid(indexes, i));
    CommandCounterIncrement();
  });
}

void analyze(const std::vector<Oid>& tables, IfBusy if_busy) {
  std::string list;
  for (const Oid table : tables) {
    const bool is_locked = if_busy == IfBusy::kWaitForVacuum ? lock_for_upkeep(table) : call([table] {
      return ConditionalLockRelationOid(table, ShareUpdateExclusiveLock);
    });
    if (!is_locked) continue;
    keep_estimates_for_rollback(table);
    list += (list.empty() ? "" : ", ") + qualified_name(table);
  }
  if (!list.empty()) define("ANALYZE " + list);
}

}  // namespace rqlstore::pg
