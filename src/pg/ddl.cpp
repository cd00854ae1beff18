#include <fmt/core.h>

#include <algorithm>

#include "pg/ddl.h"
#include "pg/estimates.h"
#include "pg/locks.h"
#include "pg/sql.h"
#include "pg/versions.h"

extern "C" {
#include <access/htup_details.h>
#include <access/table.h>
#include <access/xact.h>
#include <catalog/dependency.h>
#include <catalog/indexing.h>
#include <catalog/pg_inherits.h>
#include <catalog/pg_type.h>
#include <commands/defrem.h>
#include <commands/tablecmds.h>
#include <parser/parse_utilcmd.h>
#include <parser/parser.h>
#include <storage/lmgr.h>
#include <utils/builtins.h>
#include <utils/inval.h>
#include <utils/lsyscache.h>
#include <utils/rel.h>
#include <utils/syscache.h>
}

namespace rqlstore::pg {
namespace {

// True if they have the same columns and no constraints, as we create them: then a link is only a pg_inherits
// row, a dependency, and a count on each column.
bool are_plain(Oid child, Oid parent) {
  Relation child_table = table_open(child, AccessShareLock);
  Relation parent_table = table_open(parent, AccessShareLock);
  TupleDesc child_shape = RelationGetDescr(child_table);
  TupleDesc parent_shape = RelationGetDescr(parent_table);
  bool is_plain = child_shape->constr == nullptr && parent_shape->constr == nullptr &&
                  child_shape->natts == parent_shape->natts &&
                  child_table->rd_rel->relkind == RELKIND_RELATION &&
                  parent_table->rd_rel->relkind == RELKIND_RELATION && !child_table->rd_rel->relispartition &&
                  !parent_table->rd_rel->relispartition && child_table->rd_rel->relowner == GetUserId() &&
                  parent_table->rd_rel->relowner == GetUserId();
  for (int i = 0; is_plain && i < child_shape->natts; ++i) {
    const FormData_pg_attribute* column = TupleDescAttr(child_shape, i);
    const FormData_pg_attribute* inherited = TupleDescAttr(parent_shape, i);
    is_plain = !column->attisdropped && column->atttypid == inherited->atttypid &&
               strcmp(NameStr(column->attname), NameStr(inherited->attname)) == 0;
  }
  table_close(parent_table, NoLock);
  table_close(child_table, NoLock);
  return is_plain;
}

// Where an index build holds the lock, that keeps vacuum and other DDL out in our place.
bool lock_and_compare(Oid child, Oid parent) {
  lock_for_upkeep(child);
  lock_for_upkeep(parent);
  return call([=] { return are_plain(child, parent); });
}

void count_inheritance(Oid child, Oid parent, int change) {
  Relation attributes = table_open(AttributeRelationId, RowExclusiveLock);
  for (int16 number = 1;; ++number) {
    HeapTuple row = SearchSysCacheCopyAttNum(child, number);
    if (row == nullptr) break;
    auto* column = reinterpret_cast<Form_pg_attribute>(GETSTRUCT(row));
    column->attinhcount += change;
    column->attislocal = column->attinhcount == 0;
    CatalogTupleUpdate(attributes, &row->t_self, row);
  }
  table_close(attributes, RowExclusiveLock);
  CacheInvalidateRelcacheByRelid(parent);
  CommandCounterIncrement();
}

void alter_table(Oid child, const char* action, Oid parent) {
  define(fmt::format("ALTER TABLE {} {} {}", qualified_name(child), action, qualified_name(parent)));
}

}  // namespace

void add_parent(Oid child, Oid parent) {
  if (!lock_and_compare(child, parent)) return alter_table(child, "INHERIT", parent);
  int32_t position = 1;
  bool is_linked = false;
  execute("SELECT inhseqno, inhparent FROM pg_catalog.pg_inherits WHERE inhrelid = $1",
          {Argument(OIDOID, field(child))}, [&](const Row& row) {
            position = std::max(position, row.integer(0) + 1);
            is_linked = is_linked || DatumGetObjectId(row.datum(1)) == parent;
          });
  if (is_linked) return;
  // ALTER TABLE has the right words for this.
  if (call([=] { return list_member_oid(find_all_inheritors(child, NoLock, nullptr), parent); })) {
    return alter_table(child, "INHERIT", parent);
  }
  call([=] {
    StoreSingleInheritance(child, parent, position);
    const ObjectAddress dependent{RelationRelationId, child, 0};
    const ObjectAddress referenced{RelationRelationId, parent, 0};
    recordDependencyOn(&dependent, &referenced, DEPENDENCY_NORMAL);
    // Even if it is set already, so that an ANALYZE which cannot see the link yet cannot clear it.
    versions::rewrite_class_row(parent, [](FormData_pg_class& row) { row.relhassubclass = true; });
    count_inheritance(child, parent, 1);
  });
}

void remove_parent(Oid child, Oid parent) {
  if (!lock_and_compare(child, parent)) return alter_table(child, "NO INHERIT", parent);
  call([=] {
    if (!DeleteInheritsTuple(child, parent, false, nullptr)) return;
    deleteDependencyRecordsForSpecific(RelationRelationId, child, DEPENDENCY_NORMAL, RelationRelationId,
                                       parent);
    count_inheritance(child, parent, -1);
  });
}

void create_child(const std::string& name, Oid schema, Oid parent) {
  const std::string table =
      call([&] { return quote_qualified_identifier(get_namespace_name(schema), name.c_str()); });
  if (lock_for_upkeep(parent))
    return define(fmt::format("CREATE TABLE {} () INHERITS ({})", table, qualified_name(parent)));
  define(fmt::format("CREATE TABLE {} (LIKE {} INCLUDING CONSTRAINTS)", table, qualified_name(parent)));
  add_parent(find_table(schema, name), parent);
}

bool create_index(Oid table, const std::string& definition) {
  if (!lock_for_upkeep(table, true)) return false;
  keep_estimates_for_rollback(table);
  const std::string sql = fmt::format("CREATE INDEX ON {} {}", qualified_name(table), definition);
  call([&] {
    CommandCounterIncrement();

    Node* parsed = linitial_node(RawStmt, raw_parser(sql.c_str(), RAW_PARSE_DEFAULT))->stmt;
    IndexStmt* statement = transformIndexStmt(table, castNode(IndexStmt, parsed), sql.c_str());
    versions::define_index(table, statement);
    CommandCounterIncrement();
  });
  return true;
}

bool has_dependents(Oid table) {
  const char* const dependents = R"sql(
      SELECT FROM pg_catalog.pg_depend
      WHERE deptype = 'n' AND (refclassid = 'pg_catalog.pg_class'::regclass AND refobjid = $1
          OR refclassid = 'pg_catalog.pg_type'::regclass AND refobjid = $2)
      AND (classid, objsubid) <> ('pg_catalog.pg_class'::regclass::oid, 0)
      UNION ALL SELECT FROM pg_catalog.pg_index WHERE indrelid = $1 AND (indisunique OR indisexclusion)
      UNION ALL SELECT FROM pg_catalog.pg_trigger WHERE tgrelid = $1)sql";
  const Oid row_type = call([table] { return get_rel_type_id(table); });
  return execute(dependents, {Argument(OIDOID, field(table)), Argument(OIDOID, field(row_type))}) > 0;
}

bool drop_if_unused(Oid table) {
  if (has_dependents(table) || call([table] { return find_inheritance_children(table, NoLock) != NIL; }))
    return false;
  const bool is_unused = call([table] {
    if (!ConditionalLockRelationOid(table, AccessExclusiveLock)) return false;
    Relation relation = table_open(table, NoLock);
    const bool is_only_ours = relation->rd_refcnt == 1;
    table_close(relation, is_only_ours ? NoLock : AccessExclusiveLock);
    return is_only_ours;
  });
  if (is_unused) define("DROP TABLE " + qualified_name(table));
  return is_unused;
}

Oid find_table(Oid schema, const std::string& name) {
  return call([&] { return get_relname_relid(name.c_str(), schema); });
}

bool is_name_taken(Oid schema, const std::string& name) {
  return find_table(schema, name) != InvalidOid ||
         call([&] { return SearchSysCacheExists2(TYPENAMENSP, CStringGetDatum(name.c_str()), schema); });
}

std::string qualified_name(Oid table) {
  return call([table] {
    const char* name = get_rel_name(table);
    if (name == nullptr)
      ereport(ERROR, errcode(ERRCODE_UNDEFINED_TABLE), errmsg("table %u does not exist", table));
    return quote_qualified_identifier(get_namespace_name(get_rel_namespace(table)), name);
  });
}

std::vector<Oid> descendants_of(Oid table) {
  const List* all = call([table] { return find_all_inheritors(table, AccessShareLock, nullptr); });
  std::vector<Oid> below;
  for (int i = 1; i < list_length(all); ++i) below.push_back(list_nth_oid(all, i));
  return below;
}

std::string schema_name_of(Oid table) {
  return call([=] { return get_namespace_name(get_rel_namespace(table)); });
}

}  // namespace rqlstore::pg
