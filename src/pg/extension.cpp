#include "pg/extension.h"

#include <utility>
#include "pg/sql.h"

extern "C" {
#include <access/genam.h>
#include <access/htup_details.h>
#include <access/table.h>
#include <access/transam.h>
#include <catalog/namespace.h>
#include <catalog/pg_extension.h>
#include <catalog/pg_language.h>
#include <catalog/pg_proc.h>
#include <catalog/pg_type.h>
#include <commands/extension.h>
#include <utils/catcache.h>
#include <utils/fmgroids.h>
#include <utils/inval.h>
#include <utils/lsyscache.h>
#include <utils/syscache.h>
}

namespace rqlstore::pg {
namespace {

bool is_current = false;

Oid find_extension_schema() {
  ScanKeyData key;
  ScanKeyInit(&key, Anum_pg_extension_extname, BTEqualStrategyNumber, F_NAMEEQ, CStringGetDatum("rqlstore"));
  Relation extensions = table_open(ExtensionRelationId, AccessShareLock);
  SysScanDesc scan = systable_beginscan(extensions, ExtensionNameIndexId, true, nullptr, 1, &key);
  HeapTuple row = systable_getnext(scan);
  const Oid schema =
      row == nullptr ? InvalidOid : reinterpret_cast<Form_pg_extension>(GETSTRUCT(row))->extnamespace;
  systable_endscan(scan);
  table_close(extensions, AccessShareLock);
  return schema;
}

Oid find_type(const char* name, Oid schema) {
  return call([=] { return GetSysCacheOid2(TYPENAMENSP, Anum_pg_type_oid, CStringGetDatum(name), schema); });
}

}  // namespace

Oid Extension::function(const char* name) const {
  return call([&] {
    CatCList* candidates = SearchSysCacheList1(PROCNAMEARGSNSP, CStringGetDatum(name));
    Oid found = InvalidOid;
    for (int i = 0; i < candidates->n_members; ++i) {
      const auto* candidate = reinterpret_cast<Form_pg_proc>(GETSTRUCT(&candidates->members[i]->tuple));
      // Only a superuser can add a C function, so a namesake in the same schema cannot pass for ours.
      if (candidate->pronamespace == schema && candidate->prolang == ClanguageId) found = candidate->oid;
    }
    ReleaseSysCacheList(candidates);
    return found;
  });
}

const Extension& extension() {
  static Extension cached;
  static bool is_watching = false;
  if (is_current) return cached;
  if (!is_watching) {
    const SyscacheCallbackFunction forget = [](Datum, int, uint32) { is_current = false; };
    CacheRegisterSyscacheCallback(TYPEOID, forget, 0);
    CacheRegisterSyscacheCallback(NAMESPACEOID, forget, 0);
    is_watching = true;
  }
  Extension found;
  found.schema = call(find_extension_schema);
  if (const char* name = call([&] { return get_namespace_name(found.schema); })) {
    found.quoted_schema = quote_name(name);
    found.uri_type = find_type("rdf_uri", found.schema);
    found.literal_type = find_type("rdf_literal", found.schema);
    found.term_type = find_type("rdf_term", found.schema);
    found.query_type = find_type("rdf_query", found.schema);
    found.uri_key_function = found.function("rdf_uri_key");
  }
  cached = std::move(found);
  is_current = true;
  return cached;
}

OutsideExtensionScript::OutsideExtensionScript() : was_inside_(std::exchange(creating_extension, false)) {}

OutsideExtensionScript::~OutsideExtensionScript() { creating_extension = was_inside_; }

std::string name_of_our_function(Oid function) {
  if (function < FirstNormalObjectId) return {};
  const Oid schema = extension().schema;
  return call([=]() -> const char* {
    HeapTuple row = SearchSysCache1(PROCOID, ObjectIdGetDatum(function));
    if (row == nullptr) return "";
    const auto* definition = reinterpret_cast<Form_pg_proc>(GETSTRUCT(row));
    const bool is_ours = definition->pronamespace == schema && definition->prolang == ClanguageId;
    const char* name = is_ours ? pstrdup(NameStr(definition->proname)) : "";
    ReleaseSysCache(row);
    return name;
  });
}

}  // namespace rqlstore::pg
