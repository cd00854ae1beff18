// Whether PostgreSQL has the tables, links and indexes that _tables lists.
#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "pg/ddl.h"
#include "pg/session.h"
#include "store/catalogue/indexes.h"
#include "store/check/inspection.h"

extern "C" {
#include <catalog/pg_type.h>
}

namespace rqlstore::store::check {
namespace {

// Read by SQL, so that all of it is as the snapshot has it.
constexpr const char* kRelationsSql = R"sql(
    SELECT c.relname::text, c.relowner::bigint,
           ARRAY(SELECT atttypid::bigint FROM pg_attribute WHERE attrelid = c.oid AND attnum > 0 ORDER BY attnum),
           c.oid::bigint
    FROM pg_class c WHERE c.relnamespace = $1 AND c.relkind = 'r')sql";

constexpr const char* kLinksSql = R"sql(
    SELECT inhrelid::bigint, inhparent::bigint, inhrelid::regclass::text, inhparent::regclass::text
    FROM pg_inherits WHERE inhrelid::bigint = ANY ($1) OR inhparent::bigint = ANY ($1))sql";

struct Relation {
  Id owner;
  std::vector<Id> column_types;
  Id relid;
};
using RelationsByName = std::map<std::string, Relation>;

// Returns whether the table exists.
bool check_table(Inspection& inspection, const RelationsByName& relations, const std::string& name,
                 std::vector<Index> indexes) {
  const auto found = relations.find(name);
  if (found == relations.end() || pg::find_table(inspection.store.schema(), name) == InvalidOid) {
    inspection.report("table", name, "the table is missing");
    return false;
  }
  if (found->second.owner != relations.at("_store").owner)
    inspection.report("table", name, "the table has another owner than the store");
  for (const Index& index :
       missing_indexes(pg::find_table(inspection.store.schema(), name), std::move(indexes)))
    inspection.report("index", name, "an index is missing: " + index.label());
  return true;
}

void check_links(Inspection& inspection, const RelationsByName& relations) {
  std::vector<Id> relids;
  std::map<std::pair<Id, Id>, std::pair<std::string, std::string>> missing;
  for (const auto& [number, table] : inspection.tables) {
    relids.push_back(relations.at(table.name).relid);
    for (const TableNumber parent : table.parents) {
      if (!inspection.tables.contains(parent)) continue;
      const std::string& name = inspection.tables.at(parent).name;
      missing[{relids.back(), relations.at(name).relid}] = {table.name, name};
    }
  }
  // So that the tables' names come with their schemas.
  const pg::LocalSettings settings;
  settings.set("search_path", "pg_catalog");
  pg::query(kLinksSql, {relids}, [&](const pg::Row& row) {
    if (missing.erase({row.bigint(0), row.bigint(1)}) > 0) return;
    inspection.report("link", "_tables",
                      fmt::format("{} inherits from {}, and should not", row.text(2), row.text(3)));
  });
  for (const auto& [link, names] : missing) {
    inspection.report("link", names.first,
                      "the table does not inherit from " + inspection.store.table(names.second));
  }
}

}  // namespace

bool check_structure(Inspection& inspection) {
  RelationsByName relations;
  pg::query(kRelationsSql, {pg::Argument(OIDOID, pg::field(inspection.store.schema()))},
            [&](const pg::Row& row) {
              relations.emplace(row.text(0), Relation{row.bigint(1), row.ids(2), row.bigint(3)});
            });
  for (const char* name : catalogue_tables()) check_table(inspection, relations, name, indexes_for(name));
  if (pg::find_table(inspection.store.schema(), "_ids") == InvalidOid)
    inspection.report("table", "_ids", "the sequence is missing");
  if (!inspection.problems.empty()) return false;

  inspection.tables = read_tables(inspection.store, pg::kRead);
  bool is_readable = true;
  for (const Sort sort : {Sort::kClass, Sort::kProperty}) {
    if (inspection.tables.contains(root_of(sort))) continue;
    inspection.report("table", "_tables",
                      fmt::format("there is no row for {}", table_name(rows_shape(sort))));
    is_readable = false;
  }
  for (const auto& [number, table] : inspection.tables) {
    const auto root = relations.find(table_name(rows_shape(table.sort)));
    const uint32_t indexed = (table.features & kIndexesPostponed) != 0 ? 0 : table.features;
    if (!check_table(inspection, relations, table.name, indexes_for(table.sort, indexed)) ||
        root == relations.end()) {
      is_readable = false;
    } else if (relations.at(table.name).column_types != root->second.column_types) {
      inspection.report("table", table.name, "the table's columns have been changed");
      is_readable = false;
    }
  }
  // A blank store still has the links of the one that was dumped.
  if (is_readable && !inspection.store.is_blank()) check_links(inspection, relations);
  return is_readable;
}

}  // namespace rqlstore::store::check
