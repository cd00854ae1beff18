#include "pg/session.h"
#include "pg/nodes.h"
#include "pg/versions.h"
#include "types/ascii.h"

extern "C" {
#include <access/genam.h>
#include <access/htup_details.h>
#include <access/sysattr.h>
#include <access/xact.h>
#include <catalog/namespace.h>
#include <catalog/pg_class.h>
#include <catalog/pg_db_role_setting.h>
#include <catalog/pg_type.h>
#include <commands/tablespace.h>
#include <miscadmin.h>
#include <utils/acl.h>
#include <utils/array.h>
#include <utils/builtins.h>
#include <utils/fmgroids.h>
#include <utils/guc.h>
#include <utils/snapmgr.h>
#include <utils/syscache.h>
#include <utils/varlena.h>
}

namespace rqlstore::pg {
namespace {

Oid owner_of(Oid table) {
  return call([table] {
    HeapTuple row = SearchSysCache1(RELOID, ObjectIdGetDatum(table));
    if (row == nullptr)
      ereport(ERROR, errcode(ERRCODE_UNDEFINED_TABLE), errmsg("table %u does not exist", table));
    const Oid owner = reinterpret_cast<Form_pg_class>(GETSTRUCT(row))->relowner;
    ReleaseSysCache(row);
    return owner;
  });
}

// What ALTER ROLE or ALTER DATABASE has set for exactly this pair, or null. Runs inside call().
const char* stored_search_path(Oid database, Oid role) {
  constexpr std::string_view kStart = "search_path=";
  const char* path = nullptr;
  HeapTuple row = nullptr;
  ScanKeyData keys[2];
  ScanKeyInit(&keys[0], Anum_pg_db_role_setting_setdatabase, BTEqualStrategyNumber, F_OIDEQ,
              ObjectIdGetDatum(database));
  ScanKeyInit(&keys[1], Anum_pg_db_role_setting_setrole, BTEqualStrategyNumber, F_OIDEQ,
              ObjectIdGetDatum(role));
  Relation catalog = table_open(DbRoleSettingRelationId, AccessShareLock);
  SysScanDesc scan = systable_beginscan(catalog, DbRoleSettingDatidRolidIndexId, true, nullptr, 2, keys);
  while ((row = systable_getnext(scan)) != nullptr) {
    bool is_null = false;
    const Datum array =
        heap_getattr(row, Anum_pg_db_role_setting_setconfig, RelationGetDescr(catalog), &is_null);
    Datum* settings = nullptr;
    int count = 0;
    if (!is_null)
      deconstruct_array(DatumGetArrayTypeP(array), TEXTOID, -1, false, TYPALIGN_INT, &settings, nullptr,
                        &count);
    for (int i = 0; i < count; ++i) {
      const char* setting = TextDatumGetCString(settings[i]);
      if (std::string_view(setting).starts_with(kStart)) path = setting + kStart.size();
    }
  }
  systable_endscan(scan);
  table_close(catalog, AccessShareLock);
  return path;
}

const char* default_search_path(Oid role) {
  return call([role] {
    for (const Oid whose : {role, InvalidOid}) {
      for (const Oid database : {MyDatabaseId, InvalidOid}) {
        if (const char* path = stored_search_path(database, whose)) return path;
      }
    }
    return R"("$user", public)";
  });
}

bool may_use_default_tablespace() {
  return call([] {
    const Oid tablespace = GetDefaultTablespace(RELPERSISTENCE_PERMANENT, false);
    return tablespace == InvalidOid || versions::check_tablespace(tablespace, ACL_CREATE) == ACLCHECK_OK;
  });
}

}  // namespace

LocalSettings::LocalSettings() : level_(NewGUCNestLevel()) {}

LocalSettings::~LocalSettings() {
  if (std::uncaught_exceptions() == 0) AtEOXact_GUC(false, level_);
}

void LocalSettings::set(const char* name, const char* value) const {
  call([=] { set_config_option(name, value, PGC_USERSET, PGC_S_SESSION, GUC_ACTION_SAVE, true, 0, false); });
}

void LocalSettings::prefer_built_ins() const {
  // A path that does not name pg_catalog starts with it.
  if (ascii::lower(namespace_search_path).find("pg_catalog") == std::string::npos) return;
  set("search_path", (std::string("pg_catalog, ") + namespace_search_path).c_str());
}

void LocalSettings::put_temporary_objects_last() const {
  std::string path = "pg_catalog, ";
  List* names = NIL;
  call([&] { SplitIdentifierString(pstrdup(namespace_search_path), ',', &names); });
  for (const char* name : items<char>(names)) {
    if (name[0] != '\0' && !std::string_view(name).starts_with("pg_temp"))
      path.append(call([name] { return quote_identifier(name); })).append(", ");
  }
  set("search_path", path.append("pg_temp").c_str());
}

void LocalSettings::for_own_sql() const {
  set("gin_fuzzy_search_limit", "0");
  set("jit", "off");
}

AsOwner::AsOwner(Oid table) {
  GetUserIdAndSecContext(&caller_, &security_context_);
  settings_.for_own_sql();
  const Oid owner = owner_of(table);
  if (owner == caller_) return;

  if (!may_administer(table)) {
    settings_.set("search_path", default_search_path(owner));
    settings_.set("default_table_access_method", DEFAULT_TABLE_ACCESS_METHOD);
  }
  settings_.put_temporary_objects_last();
  SetUserIdAndSecContext(owner,
                         security_context_ | SECURITY_LOCAL_USERID_CHANGE | SECURITY_RESTRICTED_OPERATION);
  if (!may_use_default_tablespace()) settings_.set("default_tablespace", "");
}

AsOwner::~AsOwner() {
  if (std::uncaught_exceptions() == 0) SetUserIdAndSecContext(caller_, security_context_);
}

FreshSnapshot::FreshSnapshot() {
  call([] { PushCopiedSnapshot(IsInParallelMode() ? GetActiveSnapshot() : GetTransactionSnapshot()); });
}

FreshSnapshot::~FreshSnapshot() {
  if (std::uncaught_exceptions() == 0) PopActiveSnapshot();
}

Oid usable_schema(const std::string& name) {
  return call([&] {
    const Oid schema = get_namespace_oid(name.c_str(), true);
    return schema != InvalidOid && versions::check_schema(schema, ACL_USAGE) == ACLCHECK_OK ? schema
                                                                                            : InvalidOid;
  });
}

bool may_select(Oid table) {
  return call([table] {
    bool is_missing = false;
    return pg_class_aclcheck_ext(table, GetUserId(), ACL_SELECT, &is_missing) == ACLCHECK_OK;
  });
}

bool may_update(Oid table) {
  return call([table] {
    return pg_class_aclcheck(table, GetUserId(), ACL_UPDATE) == ACLCHECK_OK ||
           pg_attribute_aclcheck(table, SelfItemPointerAttributeNumber, GetUserId(), ACL_UPDATE) ==
               ACLCHECK_OK ||
           pg_attribute_aclcheck_all(table, GetUserId(), ACL_UPDATE, ACLMASK_ANY) == ACLCHECK_OK;
  });
}

bool may_administer(Oid table) {
  return call([owner = owner_of(table)] { return has_privs_of_role(GetUserId(), owner); });
}

bool has_column_grants(Oid table, int column) {
  return call([=] {
    HeapTuple row = SearchSysCacheAttNum(table, static_cast<int16>(column + 1));
    if (row == nullptr) return false;
    const bool has_grants = !heap_attisnull(row, Anum_pg_attribute_attacl, nullptr);
    ReleaseSysCache(row);
    return has_grants;
  });
}

bool may_execute(Oid function) {
  return call([function] { return versions::check_function(function, ACL_EXECUTE) == ACLCHECK_OK; });
}

bool is_owned_by(Oid table, const std::string& role) {
  return owner_of(table) ==
         call([&] { return role == "public" ? InvalidOid : get_role_oid(role.c_str(), false); });
}

void notice(const std::string& message, const std::string& hint) {
  call([&] {
    ereport(NOTICE, errmsg_internal("%s", message.c_str()), hint.empty() ? 0 : errhint("%s", hint.c_str()));
  });
}

void warning(const std::string& message, const std::string& hint) {
  call([&] {
    ereport(WARNING, errmsg_internal("%s", message.c_str()), hint.empty() ? 0 : errhint("%s", hint.c_str()));
  });
}

void require_writable() {
  call([] {
    PreventCommandIfReadOnly("a change to an RDF store");
    PreventCommandIfParallelMode("a change to an RDF store");
  });
}

}  // namespace rqlstore::pg
