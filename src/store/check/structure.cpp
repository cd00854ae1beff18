// Whether PostgreSQL has the tables, links and indexes that _tables lists.
#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "pg/ddl.h"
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
           c.oid::bigint,
           coalesce((SELECT string_agg(substring(pg_get_indexdef(indexrelid) FROM '.* USING (.*)'), ';')
                     FROM pg_index WHERE indrelid = c.oid AND indisvalid), '')
    FROM pg_class c WHERE c.relnamespace = $1 AND c.relkind = 'r')sql";

constexpr const char* kLinksSql = R"sql(
    SELECT inhrelid::bigint, inhparent::bigint, inhrelid::regclass::text, inhparent::regclass::text
    FROM pg_inherits WHERE inhrelid::bigint = ANY ($1) OR inhparent::bigint = ANY ($1))sql";

struct Relation {
  Id owner;
  std::vector<Id> column_types;
  Id relid;
  std::string indexes;
};
using RelationsByName = std::map<std::string, Relation>;

// A piece of the definition, as PostgreSQL prints it, of each index that a table's features call for.
std::vector<std::string_view> indexes_of(const TableInfo& table) {
  const bool is_class = table.sort == Sort::kClass;
  std::vector<std::string_view> wanted;
  for (const auto& [feature, definition] :
       {std::pair{kRows, is_class ? "btree (id)" : "btree (subject, object)"},
        {kGuests, is_class ? "btree (class, id)" : "btree (property, subject)"},
        {kResourceObjects, "btree (object, subject)"},
        {kLiterals, "rdf_text_key"},
        {kNumbers, "rdf_number_key"},
        {kTimes, "rdf_time_key"},
        {kNamedGraphs, "gin (graphs)"}}) {
    if ((table.features & feature) != 0) wanted.emplace_back(definition);
  }
  return wanted;
}

std::vector<std::string_view> indexes_of(std::string_view fixed_table) {
  if (fixed_table == "_resources") return {"btree (id)", "rdf_uri_key"};
  if (fixed_table == "_tables") return {"btree (number)"};
  if (fixed_table != "_classes" && fixed_table != "_properties") return {};
  return {"btree (id)", "btree (name)", "gin (parents)", "gin (ancestors)"};
}

// Returns whether the table exists.
bool check_table(Inspection& inspection, const RelationsByName& relations, const std::string& name,
                 const std::vector<std::string_view>& indexes) {
  const auto found = relations.find(name);
  if (found == relations.end() || pg::find_table(inspection.store.schema(), name) == InvalidOid) {
    inspection.report("table", name, "the table is missing");
    return false;
  }
  if (found->second.owner != relations.at("_store").owner)
    inspection.report("table", name, "the table has another owner than the store");
  for (const std::string_view index : indexes) {
    if (found->second.indexes.find(index) == std::string::npos)
      inspection.report("index", name, fmt::format("an index is missing: {}", index));
  }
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
              relations.emplace(row.text(0),
                                Relation{row.bigint(1), row.ids(2), row.bigint(3), std::string(row.text(4))});
            });
  for (const char* name : catalogue_tables()) check_table(inspection, relations, name, indexes_of(name));
  if (pg::find_table(inspection.store.schema(), "_ids") == InvalidOid)
    inspection.report("table", "_ids", "the sequence is missing");
  if (!inspection.problems.empty()) return false;

  inspection.tables = read_tables(inspection.store, pg::Table::Access::kRead);
  bool is_readable = true;
  for (const Sort sort : {Sort::kClass, Sort::kProperty}) {
    if (inspection.tables.contains(root_of(sort))) continue;
    inspection.report("table", "_tables",
                      fmt::format("there is no row for {}", table_name(rows_shape(sort))));
    is_readable = false;
  }
  for (const auto& [number, table] : inspection.tables) {
    const auto root = relations.find(table_name(rows_shape(table.sort)));
    if (!check_table(inspection, relations, table.name, indexes_of(table)) || root == relations.end()) {
      is_readable = false;
    } else if (relations.at(table.name).column_types != root->second.column_types) {
      inspection.report("table", table.name, "the table's columns have been changed");
      is_readable = false;
    }
  }
  if (is_readable) check_links(inspection, relations);
  return is_readable;
}

}  // namespace rqlstore::store::check
