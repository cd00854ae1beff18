#include <fmt/core.h>

#include "pg/ddl.h"
#include "pg/session.h"
#include "store/catalogue/blank.h"
#include "store/catalogue/options.h"
#include "store/catalogue/ownership.h"
#include "store/catalogue/tables.h"
#include "types/utf8.h"

extern "C" {
#include <catalog/pg_type.h>
}

namespace rqlstore::store {
namespace {

// Each after a comma.
std::string list_member_tables(const Store& store) {
  std::string list;
  for (size_t number = values_of(store, Option::kMember, pg::kWrite).size(); number > 0; --number) {
    if (pg::find_table(store.schema(), member_table_name(number)) != InvalidOid)
      list.append(", ").append(store.table(member_table_name(number)));
  }
  return list;
}

// Revoking from the owner would lock the store's own writes out.
std::string grantee(const Store& store, std::string_view role) {
  require_ownership(store);
  if (pg::is_owned_by(store.relid(Shape::kStore), std::string(role))) {
    throw Error(sqlstate::kInvalidParameterValue,
                fmt::format(R"(role "{}" owns store "{}", and always has full access)", role, store.name()));
  }
  return pg::quote_name(role);
}

}  // namespace

std::string member_table_name(size_t number) { return fmt::format("_member_{}", number); }

std::vector<std::string> existing_tables(const Store& store, pg::Access access) {
  std::vector<std::string> names;
  for (const char* name : catalogue_tables()) names.emplace_back(name);
  names.emplace_back(kOptionsTable);
  for (const auto& [number, table] : read_tables(store, access)) names.push_back(table.name);
  std::erase_if(names,
                [&](const std::string& name) { return pg::find_table(store.schema(), name) == InvalidOid; });
  return names;
}

std::string list_all_tables(const Store& store) {
  std::string list;
  for (const std::string& name : existing_tables(store, pg::kWrite))
    list += (list.empty() ? "" : ", ") + store.table(name);
  return list;
}

void require_ownership(const Store& store) {
  if (pg::may_administer(store.relid(Shape::kStore))) return;
  throw Error(sqlstate::kInsufficientPrivilege, fmt::format("must be owner of store \"{}\"", store.name()));
}

void drop(const Store& store) {
  require_ownership(store);
  std::string tables = list_all_tables(store);
  if (header_of(store) != Header::kPresent) {
    for (const Sort sort : {Sort::kClass, Sort::kProperty}) {
      tables += ", " + store.table(rows_shape(sort));
      for (const Oid table : inherited_tables(store, sort)) tables += ", " + pg::qualified_name(table);
    }
  }
  if (const std::string members = list_member_tables(store); !members.empty())
    pg::define("DROP FOREIGN TABLE" + members.substr(1));
  pg::define("DROP TABLE " + tables);
  const char* const if_empty_and_ours = R"sql(
      SELECT FROM pg_namespace n WHERE oid = $1 AND nspname <> 'public' AND pg_has_role(nspowner, 'USAGE')
      AND NOT EXISTS (SELECT FROM pg_depend WHERE refclassid = n.tableoid AND refobjid = n.oid AND deptype = 'n'))sql";
  if (pg::execute(if_empty_and_ours, {pg::Argument(OIDOID, pg::field(store.schema()))}) > 0) {
    pg::define("DROP SCHEMA " + store.quoted_schema());
  }
}

void grant(const Store& store, std::string_view role, std::string_view access) {
  if (access != "read" && access != "write") {
    throw Error(sqlstate::kInvalidParameterValue, fmt::format("unknown access \"{}\"", utf8::excerpt(access)))
        .with_hint("Use 'read' or 'write'.");
  }
  // Writes go through the extension, which takes UPDATE on _store's ctid as leave to make them. That right is
  // dumped and revoked like any other, and allows nothing by itself. SELECT on the sequence lets a reader run
  // pg_dump.
  pg::define(fmt::format(
      "GRANT USAGE ON SCHEMA {0} TO {1}; GRANT SELECT ON {2}, {3} TO {1}; {4} UPDATE (ctid) ON {5} {6} {1}",
      store.quoted_schema(), grantee(store, role), list_all_tables(store) + list_member_tables(store),
      store.table("_ids"), access == "write" ? "GRANT" : "REVOKE", store.table(Shape::kStore),
      access == "write" ? "TO" : "FROM"));
}

void renew_write_grants(Oid header_table) {
  if (!pg::has_column_grants(header_table, StoreColumn::kVersion)) return;
  const char* const writers = R"sql(
      SELECT CASE a.grantee WHEN 0 THEN 'PUBLIC' ELSE a.grantee::regrole::text END
      FROM pg_attribute, aclexplode(attacl) a
      WHERE attrelid = $1 AND attname = 'version' AND a.privilege_type = 'UPDATE' AND NOT a.is_grantable
        AND a.grantor = (SELECT relowner FROM pg_class WHERE oid = $1))sql";
  pg::execute(writers, {pg::Argument(OIDOID, pg::field(header_table))}, [&](const pg::Row& row) {
    pg::define(fmt::format("REVOKE UPDATE (version) ON {0} FROM {1}; GRANT UPDATE (ctid) ON {0} TO {1}",
                           pg::qualified_name(header_table), row.text(0)));
  });
}

void revoke(const Store& store, std::string_view role) {
  pg::define(fmt::format("REVOKE ALL ON {2}, {3} FROM {1}; REVOKE USAGE ON SCHEMA {0} FROM {1}",
                         store.quoted_schema(), grantee(store, role),
                         list_all_tables(store) + list_member_tables(store), store.table("_ids")));
}

void copy_privileges(Oid from, Oid to) {
  const char* const grants = R"sql(
      SELECT a.privilege_type, CASE a.grantee WHEN 0 THEN 'PUBLIC' ELSE a.grantee::regrole::text END
      FROM pg_class c, aclexplode(c.relacl) a WHERE c.oid = $1 AND a.grantee <> c.relowner)sql";
  std::string statements;
  pg::execute(grants, {pg::Argument(OIDOID, pg::field(from))}, [&](const pg::Row& row) {
    statements += fmt::format("GRANT {} ON {} TO {};", row.text(0), pg::qualified_name(to), row.text(1));
  });
  if (!statements.empty()) pg::define(statements);
}

}  // namespace rqlstore::store
