#include "pg/estimates.h"

#include <algorithm>

#include "pg/ddl.h"
#include "pg/locks.h"
#include "pg/sql.h"
#include "pg/versions.h"

extern "C" {
#include <access/relation.h>
#include <access/xact.h>
#include <catalog/pg_statistic.h>
}

namespace rqlstore::pg {
namespace {

double distinct_values(Oid relation, int column, double rows) {
  HeapTuple row = SearchSysCache3(STATRELATTINH, ObjectIdGetDatum(relation), Int16GetDatum(column + 1),
                                  BoolGetDatum(false));
  if (row == nullptr) return 0;
  const double distinct = reinterpret_cast<Form_pg_statistic>(GETSTRUCT(row))->stadistinct;
  ReleaseSysCache(row);
  return distinct < 0 ? -distinct * std::max(rows, 1.0) : distinct;
}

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

double estimated_distinct_values(Oid table, int column) {
  const double rows = estimated_rows(table);
  return call([=] { return distinct_values(table, column, rows); });
}

double estimated_distinct_keys(Oid table) {
  const double rows = estimated_rows(table);
  return call([=] {
    Relation relation = relation_open(table, AccessShareLock);
    const List* indexes = RelationGetIndexList(relation);
    relation_close(relation, AccessShareLock);
    double most = 0;
    for (int i = 0; i < list_length(indexes); ++i)
      most = std::max(most, distinct_values(list_nth_oid(indexes, i), 0, rows));
    return most;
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
    list.append(list.empty() ? "" : ", ").append(versions::kWithoutChildren).append(qualified_name(table));
  }
  if (!list.empty()) define("ANALYZE " + list);
}

}  // namespace rqlstore::pg
