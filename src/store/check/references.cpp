// Whether the rows agree with each other and with the dictionary. These checks are joins, and left to SQL.
#include <fmt/core.h>

#include "pg/extension.h"
#include "pg/memory.h"
#include "store/catalogue/outline.h"
#include "store/check/inspection.h"

namespace rqlstore::store::check {
namespace {

// A query whose rows are problems: a table's name, then the ids for the message.
struct Rule {
  const char* kind;
  const char* message;
  const char* sql;
};

constexpr Rule kRules[] = {
    {"row", "the row of {} for {} is there twice", R"sql(
        SELECT min(home), subject, key FROM triples WHERE origin IS DISTINCT FROM 'c'
        GROUP BY is_class, subject, key, object, value HAVING count(*) > 1)sql"},
    {"copy", "the copy of the row of {} for {} is missing", R"sql(
        SELECT home, subject, key FROM (TABLE wanted_copies EXCEPT TABLE copies) lacking)sql"},
    {"copy", "the copy of the row of {} for {} is one too many", R"sql(
        SELECT home, subject, key FROM (TABLE copies EXCEPT ALL TABLE wanted_copies) extra)sql"},
    {"dictionary", "{} is not in the dictionary", R"sql(
        SELECT DISTINCT home, id FROM (
            SELECT home, subject FROM triples UNION ALL SELECT home, object FROM triples
            UNION ALL SELECT '_graphs', id FROM graphs) used (home, id)
        WHERE id IS NOT NULL AND NOT EXISTS (SELECT FROM resources r WHERE r.id = used.id))sql"},
    {"dictionary", "the row of {} has another URI than the dictionary", R"sql(
        SELECT home, subject FROM triples t JOIN resources r ON r.id = t.subject WHERE t.uri <> r.uri::text)sql"},
    {"dictionary", "{} has two ids", R"sql(
        SELECT '_resources', min(id) FROM resources GROUP BY uri HAVING count(*) > 1)sql"},
    {"dictionary", "the sequence is behind the id of {}", R"sql(
        SELECT '_ids', max(id) FROM resources HAVING max(id) >= (SELECT last_value + is_called::int FROM ids))sql"},
    {"graph", "{} has triples and is not listed", R"sql(
        SELECT '_graphs', id FROM (TABLE used_graphs EXCEPT TABLE graphs) unlisted WHERE id <> 0)sql"},

};

constexpr const char* kOutlinesSql = R"sql(
    SELECT r.id, r.outline, t.items FROM resources r LEFT JOIN (
        SELECT subject, array_agg(DISTINCT item ORDER BY item) AS items
        FROM triples, LATERAL (SELECT key * 2 + (NOT is_class)::int) AS outline (item)
        WHERE item IS NOT NULL AND origin IS DISTINCT FROM 'c' GROUP BY subject) t ON t.subject = r.id)sql";

// The relations that the queries above read. `triples` has the rows of all the class and property tables.
std::string with_clause(const Inspection& inspection) {
  const std::string of_class = fmt::format("true, id, class, NULL::bigint, NULL::{}.rdf_literal, uri::text",
                                           pg::extension().quoted_schema);
  std::string triples;
  for (const auto& [number, table] : inspection.tables) {
    if ((table.features & kRows) == 0 && table.owner != 0) continue;
    triples += fmt::format(
        "{}SELECT {}::text, {}, graphs, origin FROM ONLY {}", triples.empty() ? "" : " UNION ALL ",
        pg::quote_text(table.name),
        table.sort == Sort::kClass ? of_class : "false, subject, property, object, value, NULL::text",
        inspection.store.table(table.name));
  }
  return fmt::format(R"sql(
      WITH triples (home, is_class, subject, key, object, value, uri, graphs, origin) AS NOT MATERIALIZED ({1}),
      resources AS NOT MATERIALIZED (TABLE {0}._resources), graphs AS (TABLE {0}._graphs), ids AS (TABLE {0}._ids),
      used_graphs (id) AS (SELECT unnest(graphs) FROM triples WHERE graphs IS NOT NULL),
      copies AS (SELECT home, subject, key, object, value FROM triples WHERE origin = 'c'),
      wanted_copies AS (
          SELECT c.name AS home, subject, key, object, value
          FROM (SELECT true, id, unnest(copies) FROM {0}._classes
                UNION ALL SELECT false, id, unnest(copies) FROM {0}._properties) e (is_class, key, number)
          JOIN triples USING (is_class, key) JOIN {0}._tables c USING (number)
          WHERE origin IS DISTINCT FROM 'c') )sql",
                     inspection.store.quoted_schema(), triples);
}

void check_outlines(Inspection& inspection, const std::string& with) {
  pg::Cursor cursor(with + kOutlinesSql, {}, pg::Sees::kCallingStatement);
  pg::ScratchMemory row_memory;
  for (; const pg::Row* row = cursor.next(); row_memory.reset()) {
    const std::vector<outline::Item> stored = outline::decode(row->is_null(1) ? "" : row->text(1));
    const std::vector<Id> right = row->ids(2);
    if (std::vector<Id>(stored.begin(), stored.end()) == right) continue;
    inspection.report("outline", "_resources", "the outline of {} does not list its classes and properties",
                      {row->bigint(0)});
  }
}

}  // namespace

void check_references(Inspection& inspection) {
  const std::string with = with_clause(inspection);
  for (const Rule& rule : kRules) {
    pg::query(fmt::format("{}{} LIMIT {}", with, rule.sql, kMostOfAKind), {}, [&](const pg::Row& row) {
      std::vector<Id> resources;
      for (size_t i = 1; i < row.fields().size(); ++i)
        resources.push_back(row.is_null(i) ? 0 : row.bigint(i));
      inspection.report(rule.kind, row.text(0), rule.message, resources);
    });
  }
  check_outlines(inspection, with);
}

}  // namespace rqlstore::store::check
