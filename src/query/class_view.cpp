#include "query/class_view.h"

#include <algorithm>

#include <fmt/format.h>

#include "pg/ddl.h"
#include "pg/extension.h"
#include "pg/sql.h"
#include "planner/class_table.h"
#include "planner/schema.h"
#include "query/names.h"
#include "query/statement.h"
#include "types/ascii.h"
#include "types/term_syntax.h"
#include "types/utf8.h"
#include "types/value.h"
#include "types/vocabulary.h"

extern "C" {
#include <catalog/namespace.h>
#include <nodes/makefuncs.h>
#include <utils/lsyscache.h>
#include <utils/varlena.h>
}

namespace rqlstore::query {

namespace {

using planner::ClassTable;
using planner::Hierarchy;

std::string known_uri(const store::Store& store, std::string_view name, Hierarchy hierarchy) {
  std::string uri = uri_named(store, name, hierarchy);
  store::StoreCatalog catalog(store, Inheritance::kAllowed);
  if (planner::Schema(catalog).find(hierarchy, uri) != nullptr) return uri;
  throw Error(sqlstate::kUndefinedObject,
              fmt::format("the store has no {} <{}>", hierarchy == Hierarchy::kClass ? "class" : "property",
                          utf8::excerpt(uri)));
}

std::vector<std::string> used_properties(const store::Store& store, const std::string& cls) {
  const Call call{&language_named("rql"), "select distinct @P from ?class{X}, {X}@P{Y}",
                  Parameters{{"class", {{cls}}}}, store.name()};
  std::vector<std::string> properties;
  TermRows rows = open_term_rows(call, store);
  while (const pg::Row* row = rows.cursor.next()) {
    const TermView property = row->term(0);
    if (property.kind == TermKind::kIri && !value::member_number(property.text))
      properties.emplace_back(property.text);
  }
  rows.cursor.close();
  std::ranges::sort(properties, {}, [](const std::string& uri) {
    return std::pair(ascii::lower(vocabulary::local_name(uri)), uri);
  });
  return properties;
}

std::string call_sql(const ClassTable& table, const store::Store& store, const std::string& columns) {
  return fmt::format("{}.rdf_class_rows({}, NULL, {}) AS instance ({})", pg::extension().quoted_schema,
                     pg::quote_text(table.text()), pg::quote_text(store.name()), columns);
}

bool has_several_values(const store::Store& store, ClassTable table, const std::string& property) {
  table.columns = {{property, true}};
  bool has_several = false;
  const std::string columns =
      fmt::format("uri {0}.rdf_uri, terms {0}.rdf_term[]", pg::extension().quoted_schema);
  pg::query(
      fmt::format("SELECT 1 FROM {} WHERE cardinality(terms) > 1 LIMIT 1", call_sql(table, store, columns)),
      {}, [&](const pg::Row&) { has_several = true; });
  return has_several;
}

std::string column_definitions(const store::Store& store, const ClassTable& table) {
  ClassTable of_single_values = table;
  for (ClassTable::Column& column : of_single_values.columns) column.is_array = false;
  const Call call{&language_named("rdf_class"), of_single_values.text(), Parameters(), store.name()};
  const TranslationPtr translation = translate(call, store, {});
  std::string list;
  for (size_t i = 0; i < translation->columns.size(); ++i) {
    list.append(i == 0 ? "" : ", ").append(column_list({translation->columns[i]}));
    if (i > 0 && table.columns[i - 1].is_array) list += "[]";
  }
  return list;
}

// As SQL reads a name, with or without a schema. What SQL cannot read is a name as it stands.
RangeVar* view_named(const std::string& name) {
  return pg::call([&] {
    List* parts = NIL;
    if (!SplitIdentifierString(pstrdup(name.c_str()), '.', &parts) || parts == NIL || list_length(parts) > 2)
      parts = lappend(NIL, pstrdup(name.c_str()));
    return makeRangeVar(list_length(parts) == 2 ? static_cast<char*>(linitial(parts)) : nullptr,
                        static_cast<char*>(llast(parts)), -1);
  });
}

}  // namespace

Oid create_view(const ClassView& view, const store::Store& store) {
  if (!view.language.empty() && !is_language_tag(view.language))
    throw Error(sqlstate::kInvalidParameterValue,
                fmt::format("invalid language tag \"{}\"", utf8::excerpt(view.language)));
  ClassTable table{known_uri(store, view.cls, Hierarchy::kClass), {}, view.language};
  std::vector<std::string> properties =
      view.properties ? *view.properties : used_properties(store, table.cls);
  planner::require_width(properties.size() + 1, -1);
  for (std::string& property : properties) {
    if (view.properties) property = known_uri(store, property, Hierarchy::kProperty);
    table.columns.push_back({property, has_several_values(store, table, property)});
  }
  const RangeVar* name = view_named(view.name);
  const Oid schema = pg::call([name] { return RangeVarGetCreationNamespace(name); });
  const std::string relation(utf8::truncate(name->relname, NAMEDATALEN - 1));
  pg::define(fmt::format("CREATE VIEW {}.{} AS SELECT * FROM {}",
                         pg::quote_name(pg::call([schema] { return get_namespace_name(schema); })),
                         pg::quote_name(relation), call_sql(table, store, column_definitions(store, table))));
  return pg::find_table(schema, relation);
}

}  // namespace rqlstore::query
