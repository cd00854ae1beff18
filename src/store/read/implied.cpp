#include "store/read/implied.h"

#include <fmt/core.h>

#include "pg/extension.h"
#include "store/read/extent_sql.h"
#include "store/read/relations.h"
#include "store/read/store_catalog.h"
#include "types/vocabulary.h"

namespace rqlstore::store {
namespace {

// Rows that include those of the key's extent about the subject.
std::string rows_sql(const Store& store, const Relations& relations, Key key, Id subject) {
  const bool is_class = key.sort == Sort::kClass;
  std::string rows;
  if (subject != 0 && key.id == 0) {
    return fmt::format("(SELECT {0}::bigint AS {1}, * FROM {2}.{3}({4}, {0}))", subject,
                       is_class ? "id" : "subject", pg::extension().quoted_schema,
                       is_class ? "rdf_types_of" : "rdf_statements_of",
                       pg::quote_text(store.table(Shape::kResources)));
  }
  if (key.id != 0) {
    StoreCatalog catalog(store, StoreCatalog::Inheritance::kAvoided);
    const auto entry =
        catalog.entry(is_class ? planner::Hierarchy::kClass : planner::Hierarchy::kProperty, key.id);
    if (entry) rows = extent_sql(store, key, catalog.extent(*entry, false));
    if (rows.empty())
      return fmt::format("(SELECT * FROM ONLY {} WHERE false)", store.table(rows_shape(key.sort)));
  } else {
    rows = relations.expand(is_class ? "{instances}" : "{statements}");
  }
  return fmt::format("(SELECT * FROM {} AS t WHERE true{})", rows,
                     and_equals(is_class ? "id" : "subject", subject));
}

}  // namespace

std::string and_equals(const char* column, Id id) {
  return id == 0 ? "" : fmt::format(" AND {} = {}", column, id);
}

std::string is_named_property_sql(const Store& store, const std::string& column) {
  return fmt::format(
      "{} NOT IN (SELECT id FROM {} WHERE name IS NULL AND starts_with({}.rdf_uri_of({}, id)::text, '_:'))",
      column, store.table(Shape::kProperties), pg::extension().quoted_schema,
      pg::quote_text(store.table(Shape::kResources)));
}

std::string implied_sql(const Store& store, Id subject, Id predicate, Id object) {
  const Relations relations(store);
  const std::string no_value = fmt::format("NULL::{}.rdf_literal", pg::extension().quoted_schema);
  std::string sql = fmt::format(
      "SELECT 0::bigint AS subject, 0::bigint AS property, 0::bigint AS object, {} AS value WHERE false",
      no_value);
  if (store.inference() == "none") return sql;
  const Id type = relations.id_of(vocabulary::kType);
  const std::array<Id, 2> links = {relations.id_of(vocabulary::kSubClassOf),
                                   relations.id_of(vocabulary::kSubPropertyOf)};

  if (predicate == 0 || predicate == type) {
    sql += fmt::format(
        " UNION ALL (SELECT r.id, {0}, above, {1} FROM {2} AS r JOIN {3} AS c ON c.id = r.class, "
        "unnest(c.ancestors) AS above WHERE above <> r.class{4} "
        "EXCEPT SELECT id, {0}, class, {1} FROM {2} AS r)",
        type, no_value, rows_sql(store, relations, {Sort::kClass, object}, subject),
        store.table(Shape::kClasses), and_equals("above", object));
  }
  const std::string rows = rows_sql(store, relations, {Sort::kProperty, predicate}, subject);
  // As in the catalogue, only their own triples count as types and links.
  sql += fmt::format(
      " UNION ALL (SELECT subject, above, object, value FROM {} AS r JOIN {} AS p ON p.id = r.property, "
      "unnest(p.ancestors) AS above WHERE above NOT IN (r.property, {}, {}, {}){}{}",
      rows, store.table(Shape::kProperties), type, links[0], links[1], and_equals("above", predicate),
      and_equals("object", object));
  for (const Sort sort : {Sort::kClass, Sort::kProperty}) {
    const Id link = links[static_cast<size_t>(sort)];
    if (link == 0 || (predicate != 0 && predicate != link)) continue;
    sql += fmt::format(
        " UNION ALL SELECT id, {}, above, {} FROM {}, unnest(ancestors) AS above WHERE above <> id{}{}", link,
        no_value, store.table(entries_shape(sort)), and_equals("id", subject), and_equals("above", object));
  }
  return sql + fmt::format(" EXCEPT SELECT subject, property, object, value FROM {} AS r WHERE true{})", rows,
                           and_equals("object", object));
}

}  // namespace rqlstore::store
