#include <fmt/format.h>

#include <algorithm>

#include "pg/extension.h"
#include "pg/session.h"
#include "store/catalogue/dictionary.h"
#include "store/catalogue/entry.h"
#include "store/read/implied.h"
#include "store/read/relations.h"
#include "types/standard_names.h"

namespace rqlstore::store {
namespace {

std::string full_uri(std::string_view name) {
  const size_t colon = name.find(':');
  const std::string_view space = vocabulary::namespace_of_prefix(name.substr(0, colon));
  return space.empty() ? std::string(name) : std::string(space).append(name.substr(colon + 1));
}

}  // namespace

Relations::Relations(const Store& store) : store_(store), tables_(read_tables(store, pg::kRead)) {}

Id Relations::id_of(std::string_view uri) const { return Dictionary(store_, pg::kRead).id_of(uri); }

bool Relations::has_named_graph(std::optional<Id> id) const {
  bool found = false;
  pg::query(fmt::format("SELECT 1 FROM {} WHERE $1 OR id OPERATOR(pg_catalog.=) $2 LIMIT 1",
                        store_.table("_graphs")),
            {!id, id.value_or(0)}, [&](const pg::Row&) { found = true; });
  return found;
}

std::map<std::string, std::string> Relations::namespaces() const {
  std::map<std::string, std::string> found;
  pg::query("SELECT prefix, uri FROM " + store_.table("_namespaces"), {},
            [&](const pg::Row& row) { found.emplace(row.text(0), row.text(1)); });
  return found;
}

// Names the tables one by one: the root's inheritance follows the latest links, not the snapshot's.
std::string Relations::rows(Sort sort, std::string_view name) const {
  if (subjects_ && name.empty()) {
    const bool is_class = sort == Sort::kClass;
    return fmt::format("(SELECT * FROM unnest('{{{}}}'::bigint[]) AS n ({}), {}.{}({}, n.{}))",
                       fmt::join((*subjects_)[static_cast<size_t>(sort)], ","), is_class ? "id" : "subject",
                       pg::extension().quoted_schema, is_class ? "rdf_types_of" : "rdf_statements_of",
                       pg::quote_text(store_.table(Shape::kResources)), is_class ? "id" : "subject");
  }
  std::string condition = "origin IS DISTINCT FROM 'c'";
  TableNumber home = root_of(sort);
  if (!name.empty()) {
    const Id key = id_of(full_uri(name));
    const std::optional<Entry> entry = find_entry(store_, sort, key);
    const bool has_rows = entry && entry->kinds != 0;
    condition = has_rows ? fmt::format("{} = {}", key_column(sort), key) : "false";
    if (has_rows) home = entry->placement.home;
  }
  std::string sql;
  for (const auto& [number, table] : tables_) {
    if (number != home && (!name.empty() || table.sort != sort || (table.features & kRows) == 0)) continue;
    relid_of(store_.schema(), table);
    sql += fmt::format("{}SELECT * FROM ONLY {}", sql.empty() ? "" : " UNION ALL ", store_.table(table.name));
  }
  return fmt::format("(SELECT * FROM ({}) AS t WHERE {})", sql, condition);
}

std::string Relations::replacement(std::string_view word, std::string_view argument) const {
  if (word == "statements") return rows(Sort::kProperty, argument);
  if (word == "instances") return rows(Sort::kClass, argument);
  if (word == "implied") return "(" + implied_sql(store_, 0, 0, 0) + ")";
  if (word == "named") return is_named_property_sql(store_, std::string(argument));
  if (word == "store") return store_.table(Shape::kStore);
  if (word == "classes") return store_.table(Shape::kClasses);
  if (word == "properties") return store_.table(Shape::kProperties);
  if (word == "extension") return pg::extension().quoted_schema;
  if (word == "id") return fmt::format("{}::bigint", id_of(full_uri(argument)));
  if (word != "uri" && word != "about")
    throw Error(sqlstate::kInternalError, fmt::format("unknown relation {}", word));
  return fmt::format("{}.{}({}, {})", pg::extension().quoted_schema,
                     word == "uri" ? "rdf_uri_of" : "rdf_statements_of",
                     pg::quote_text(store_.table(Shape::kResources)), argument);
}

std::string Relations::expand(std::string_view sql) const {
  std::string out;
  for (size_t open = sql.find('{'); open != std::string_view::npos; open = sql.find('{')) {
    const size_t close = sql.find('}', open);
    const std::string_view inside = sql.substr(open + 1, close - open - 1);
    const size_t space = std::min(inside.find(' '), inside.size());
    out.append(sql.substr(0, open))
        .append(replacement(inside.substr(0, space), inside.substr(std::min(space + 1, inside.size()))));
    sql.remove_prefix(close + 1);
  }
  return out.append(sql);
}

pg::Cursor Relations::open(std::string_view sql) const {
  const std::string text = expand(sql);
  const pg::LocalSettings settings;
  settings.for_own_sql();
  settings.set("cursor_tuple_fraction", "1");
  // The sizes of intermediate results are guesses, and a nested loop on a wrong one takes quadratic time.
  settings.set("enable_nestloop", "off");
  return {text, {}, pg::Sees::kCallingStatement};
}

}  // namespace rqlstore::store
