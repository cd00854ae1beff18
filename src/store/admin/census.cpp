#include <fmt/core.h>

#include "pg/ddl.h"
#include "pg/session.h"
#include "store/admin/census.h"
#include "store/catalogue/dictionary.h"
#include "store/catalogue/entry.h"
#include "store/catalogue/ownership.h"
#include "store/catalogue/tables.h"
#include "types/utf8.h"
#include "types/vocabulary.h"

extern "C" {
#include <catalog/pg_type.h>
}

namespace rqlstore::store::census {
namespace {

// The views reach into every store that the caller may read, whoever made it. So the caller's privileges are
// checked here, and the SQL runs as the store's owner, where code hidden in a table can do no harm.
std::string readable(const Store& store, const std::string& name) {
  const Oid relid = pg::find_table(store.schema(), name);
  if (relid != InvalidOid) pg::require_select(relid);
  return "ONLY " + store.table(name);
}

std::string readable(const Store& store, Shape shape) { return readable(store, table_name(shape)); }

void query_as_owner(const Store& store, const std::string& sql, const pg::Arguments& arguments,
                    const pg::RowHandler& on_row) {
  const pg::AsOwner owner(store.relid(Shape::kStore));
  pg::query(sql, arguments, on_row);
}

void list_as_owner(const Store& store, const std::string& sql, const pg::Arguments& arguments,
                   pg::ResultSet& result) {
  const pg::AsOwner owner(store.relid(Shape::kStore));
  pg::Cursor cursor(sql, arguments, pg::Sees::kCallingStatement);
  result.add_all(cursor);
}

int64_t count_rows(const Store& store, const std::string& rows, const pg::Arguments& arguments = {}) {
  int64_t count = 0;
  if (rows.empty()) return 0;
  query_as_owner(store, fmt::format("SELECT count(*) FROM ({}) AS counted", rows), arguments,
                 [&](const pg::Row& row) { count = row.bigint(0); });
  return count;
}

// The rows that meet a condition, of the chosen class and property tables.
std::string rows_of(const Store& store, std::string_view columns, std::string_view condition,
                    const std::function<bool(const TableInfo&)>& is_chosen) {
  std::string sql;
  for (const auto& [number, table] : read_tables(store, pg::kRead)) {
    if ((table.features & kRows) == 0 || !is_chosen(table)) continue;
    relid_of(store.schema(), table);
    sql += fmt::format("{}SELECT {} FROM {} WHERE {}", sql.empty() ? "" : " UNION ALL ", columns,
                       readable(store, table.name), condition);
  }
  return sql;
}

bool any_table(const TableInfo& /*table*/) { return true; }
bool has_named_graphs(const TableInfo& table) { return (table.features & kNamedGraphs) != 0; }

int64_t count_bytes(const Store& store) {
  std::vector<Id> relids;
  for (const std::string& name : existing_tables(store, pg::kRead))
    relids.push_back(pg::find_table(store.schema(), name));
  int64_t bytes = 0;
  query_as_owner(store, "SELECT sum(pg_total_relation_size(relid::oid))::bigint FROM unnest($1) AS relid",
                 {relids}, [&](const pg::Row& row) { bytes = row.bigint(0); });
  return bytes;
}

}  // namespace

void list_entries(const Store& store, Sort sort, pg::ResultSet& result) {
  constexpr std::string_view kSql = R"sql(
      WITH tables AS MATERIALIZED (
          SELECT t.number, t.owner, t.is_class, c.oid::regclass AS relation
          FROM {} t JOIN pg_class c ON c.relname = t.name::name AND c.relnamespace = $1)
      SELECT e.id, e.name, e.builtin, e.parents, {}, own.relation, home.relation, $2::regclass
      FROM {} e LEFT JOIN tables own ON own.owner = e.id AND own.is_class = $3
      LEFT JOIN tables home ON home.number = e.home)sql";
  const bool is_class = sort == Sort::kClass;
  list_as_owner(store,
                fmt::format(kSql, readable(store, Shape::kTables),
                            is_class ? "NULL::bigint[], NULL::bigint[]" : "e.domains, e.ranges",
                            readable(store, entries_shape(sort))),
                {pg::Argument(OIDOID, pg::field(store.schema())),
                 pg::Argument(OIDOID, pg::field(store.relid(Shape::kResources))), is_class},
                result);
}

void list_namespaces(const Store& store, pg::ResultSet& result) {
  list_as_owner(store, "SELECT prefix, uri FROM " + readable(store, "_namespaces"), {}, result);
}

void list_graphs(const Store& store, pg::ResultSet& result) {
  list_as_owner(
      store,
      fmt::format("SELECT 0::bigint, '' UNION ALL SELECT id, uri::text FROM {} g JOIN {} r USING (id)",
                  readable(store, "_graphs"), readable(store, Shape::kResources)),
      {}, result);
}

int64_t count(const Store& store, std::string_view what) {
  if (what == "classes" || what == "properties" || what == "graphs" || what == "resources")
    return count_rows(store, "SELECT FROM " + readable(store, fmt::format("_{}", what)));
  if (what == "tables")
    return count_rows(store, "SELECT FROM " + readable(store, Shape::kTables) + " WHERE owner <> 0");
  if (what == "triples") return count_rows(store, rows_of(store, "", "origin IS NULL", any_table));
  if (what == "inferred") {
    return count_rows(store, rows_of(store, "", "origin = 'i'", [](const TableInfo& table) {
                        return (table.features & kInferredRows) != 0;
                      }));
  }
  if (what == "bytes") return count_bytes(store);
  throw Error(sqlstate::kInvalidParameterValue, fmt::format("cannot count \"{}\"", utf8::excerpt(what)));
}

int64_t count_extent(const Store& store, Sort sort, Id id, bool direct) {
  const std::optional<Entry> entry = find_entry(store, sort, id);
  if (!entry) return 0;
  std::vector<Id> members;
  IdSet homes;
  if (!direct) {
    query_as_owner(
        store,
        fmt::format("SELECT id::bigint, home::bigint FROM {} WHERE ancestors @> ARRAY[$1] AND kinds <> 0",
                    readable(store, entries_shape(sort))),
        {id}, [&](const pg::Row& row) {
          members.push_back(row.bigint(0));
          insert(homes, row.bigint(1));
        });
  } else if (entry->kinds != 0) {
    members = {id};
    homes = {entry->placement.home};
  }

  int64_t count = 0;
  if (!members.empty()) {
    const std::string rows =
        rows_of(store, sort == Sort::kClass ? "id" : "subject, object, value",
                fmt::format("{} = ANY ($1) AND origin IS DISTINCT FROM 'c'", key_column(sort)),
                [&](const TableInfo& table) { return contains(homes, table.number); });
    const bool may_repeat = members.size() > 1 && !rows.empty();
    count = count_rows(store, may_repeat ? fmt::format("SELECT DISTINCT * FROM ({}) AS extent", rows) : rows,
                       {members});
  }
  // rdf:type has its rows in the class tables.
  if (sort == Sort::kProperty && entry->builtin &&
      id == Dictionary(store, pg::kRead).id_of(vocabulary::kType)) {
    count += count_rows(store, rows_of(store, "", "origin IS DISTINCT FROM 'c'",
                                       [](const TableInfo& table) { return table.sort == Sort::kClass; }));
  }
  return count;
}

int64_t count_graph(const Store& store, Id graph) {
  return count_rows(
      store,
      graph == kUnnamedGraph
          ? rows_of(store, "", "origin IS NULL AND (graphs IS NULL OR graphs[1] = $1)", any_table)
          : rows_of(store, "", "origin IS NULL AND graphs @> ARRAY[$1]", has_named_graphs),
      {graph});
}

std::unordered_map<Id, int64_t> count_named_graphs(const Store& store) {
  std::unordered_map<Id, int64_t> counts;
  const std::string rows = rows_of(store, "unnest(graphs) AS graph", "origin IS NULL", has_named_graphs);
  if (rows.empty()) return counts;
  query_as_owner(store, fmt::format("SELECT graph, count(*) FROM ({}) AS counted GROUP BY graph", rows), {},
                 [&](const pg::Row& row) { counts[row.bigint(0)] = row.bigint(1); });
  return counts;
}

}  // namespace rqlstore::store::census
