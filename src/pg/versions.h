#pragma once

#include "pg/postgres.h"

extern "C" {
#include <access/genam.h>
#include <access/htup_details.h>
#include <access/table.h>
#include <access/tableam.h>
#include <catalog/indexing.h>
#include <catalog/pg_namespace.h>
#include <catalog/pg_proc.h>
#include <catalog/pg_tablespace.h>
#include <commands/defrem.h>
#include <executor/executor.h>
#include <optimizer/pathnode.h>
#include <optimizer/planner.h>
#include <storage/lmgr.h>
#include <storage/lock.h>
#include <utils/acl.h>
#include <utils/snapmgr.h>
#include <utils/syscache.h>
#if PG_VERSION_NUM >= 180000
#include <commands/explain_format.h>
#endif
}

// The calls whose signatures differ between PostgreSQL 15 and 18. They can raise errors, so use them inside
// call().
namespace rqlstore::pg::versions {

#if PG_VERSION_NUM >= 160000

inline AclResult check_schema(Oid schema, AclMode mode) {
  return object_aclcheck(NamespaceRelationId, schema, GetUserId(), mode);
}

inline AclResult check_function(Oid function, AclMode mode) {
  return object_aclcheck(ProcedureRelationId, function, GetUserId(), mode);
}

inline AclResult check_tablespace(Oid tablespace, AclMode mode) {
  return object_aclcheck(TableSpaceRelationId, tablespace, GetUserId(), mode);
}

inline void define_index(Oid table, IndexStmt* statement) {
  DefineIndex(table, statement, InvalidOid, InvalidOid, InvalidOid, /*total_parts=*/-1,
              /*is_alter_table=*/false,
              /*check_rights=*/true, /*check_not_in_use=*/false, /*skip_build=*/false, /*quiet=*/true);
}

inline void insert_index_entries(ResultRelInfo* target, TupleTableSlot* row, EState* executor) {
  ExecInsertIndexTuples(target, row, executor, false, false, nullptr, NIL, false);
}

inline void update_row(ResultRelInfo* target, ItemPointer place, TupleTableSlot* row, EState* executor) {
  TU_UpdateIndexes which = TU_None;
  simple_table_tuple_update(target->ri_RelationDesc, place, row, SnapshotSelf, &which);
  if (which != TU_None)
    ExecInsertIndexTuples(target, row, executor, true, false, nullptr, NIL, which == TU_Summarizing);
}

#else

inline AclResult check_schema(Oid schema, AclMode mode) {
  return pg_namespace_aclcheck(schema, GetUserId(), mode);
}

inline AclResult check_function(Oid function, AclMode mode) {
  return pg_proc_aclcheck(function, GetUserId(), mode);
}

inline AclResult check_tablespace(Oid tablespace, AclMode mode) {
  return pg_tablespace_aclcheck(tablespace, GetUserId(), mode);
}

inline void define_index(Oid table, IndexStmt* statement) {
  DefineIndex(table, statement, InvalidOid, InvalidOid, InvalidOid, /*is_alter_table=*/false,
              /*check_rights=*/true, /*check_not_in_use=*/false, /*skip_build=*/false, /*quiet=*/true);
}

inline void insert_index_entries(ResultRelInfo* target, TupleTableSlot* row, EState* executor) {
  ExecInsertIndexTuples(target, row, executor, false, false, nullptr, NIL);
}

inline void update_row(ResultRelInfo* target, ItemPointer place, TupleTableSlot* row, EState* executor) {
  bool needs_entries = false;
  simple_table_tuple_update(target->ri_RelationDesc, place, row, SnapshotSelf, &needs_entries);
  if (needs_entries) ExecInsertIndexTuples(target, row, executor, true, false, nullptr, NIL);
}

#endif

inline bool holds_lock(const LOCKTAG& tag, LOCKMODE mode) {
#if PG_VERSION_NUM >= 170000
  return LockHeldByMe(&tag, mode, false);
#else
  return LockHeldByMe(&tag, mode);
#endif
}

inline IndexScanDesc begin_index_scan(Relation table, Relation index, Snapshot snapshot, int keys) {
#if PG_VERSION_NUM >= 180000
  return index_beginscan(table, index, snapshot, nullptr, keys, 0);
#else
  return index_beginscan(table, index, snapshot, keys, 0);
#endif
}

inline void set_view_query(IntoClause* into, Query* query) {
#if PG_VERSION_NUM >= 180000
  into->viewQuery = query;
#else
  into->viewQuery = reinterpret_cast<Node*>(query);
#endif
}

inline void run_executor(QueryDesc* running, uint64 most_rows) {
#if PG_VERSION_NUM >= 180000
  ExecutorRun(running, ForwardScanDirection, most_rows);
#else
  ExecutorRun(running, ForwardScanDirection, most_rows, most_rows == 0);
#endif
}

inline PlannerInfo* plan_subquery(Query* query, PlannerInfo* parent) {
#if PG_VERSION_NUM >= 170000
  return subquery_planner(parent->glob, query, parent, false, 0, nullptr);
#else
  return subquery_planner(parent->glob, query, parent, false, 0);
#endif
}

inline Path* foreign_path(PlannerInfo* root, RelOptInfo* table, Cost cost) {
#if PG_VERSION_NUM >= 180000
  return &create_foreignscan_path(root, table, nullptr, table->rows, 0, cost, cost, NIL,
                                  table->lateral_relids, nullptr, NIL, NIL)
              ->path;
#elif PG_VERSION_NUM >= 170000
  return &create_foreignscan_path(root, table, nullptr, table->rows, cost, cost, NIL, table->lateral_relids,
                                  nullptr, NIL, NIL)
              ->path;
#else
  return &create_foreignscan_path(root, table, nullptr, table->rows, cost, cost, NIL, table->lateral_relids,
                                  nullptr, NIL)
              ->path;
#endif
}

// Goes before a table's name, so that ANALYZE leaves its children alone, as it did before 18.
inline constexpr const char* kWithoutChildren = PG_VERSION_NUM >= 180000 ? "ONLY " : "";

// Writes a table's row of pg_class anew. `change` may alter it.
inline void rewrite_class_row(Oid table, void (*change)(FormData_pg_class&)) {
  Relation classes = table_open(RelationRelationId, RowExclusiveLock);
#ifdef InplaceUpdateTupleLock
  HeapTuple row = SearchSysCacheLockedCopy1(RELOID, ObjectIdGetDatum(table));
#else
  HeapTuple row = SearchSysCacheCopy1(RELOID, ObjectIdGetDatum(table));
#endif
  if (row != nullptr) {
    ItemPointerData place = row->t_self;
    change(*reinterpret_cast<Form_pg_class>(GETSTRUCT(row)));
    CatalogTupleUpdate(classes, &place, row);
#ifdef InplaceUpdateTupleLock
    UnlockTuple(classes, &place, InplaceUpdateTupleLock);
#endif
  }
  table_close(classes, RowExclusiveLock);
}

}  // namespace rqlstore::pg::versions
