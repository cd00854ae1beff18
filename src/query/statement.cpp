#include "query/statement.h"

#include <fmt/core.h>

#include "export/rdf_writer.h"
#include "parser/limits.h"
#include "pg/extension.h"
#include "pg/session.h"
#include "query/names.h"
#include "query/shape.h"
#include "store/read/default_graph.h"
#include "types/utf8.h"

extern "C" {
#include <tcop/tcopprot.h>
#include <utils/snapmgr.h>
}

namespace rqlstore::query {

namespace {

pg::Prepared prepare(const Statement& statement, const store::Store& store) {
  const char* source = DatumGetCString(pg::cstring_datum(statement.sql));
  Shape shape(Binding::kParameters);
  shape.add(statement, store);
  const BoundPlan bound = shape.plan(
      nullptr, 0, [&](std::span<Query* const> queries) { return queries[0]; },
      [&](Query* query, ParamListInfo values) {
        return pg::call([&] { return pg_plan_query(query, source, 0, values); });
      });
  return {bound.plan, source, bound.values};
}

}  // namespace

Statement statement_for(const Call& call, const store::Store& store,
                        const std::optional<DeclaredColumns>& declared, Demands demands) {
  if (declared) demands.wanted_types = wanted_types(*declared);
  const TranslationPtr translation = translate(call, store, demands);
  const auto natural = [&] { return translate(call, store, {})->columns; };
  Statement statement = statement_of(call, translation);
  statement.sql =
      declared ? with_declared_columns(*translation, *declared, natural)
               : fmt::format("SELECT pg_catalog.to_jsonb(answer.*) FROM ({}) AS answer", translation->sql);
  return statement;
}

Statement statement_of(const Call& call, TranslationPtr translation) {
  pg::Arguments arguments;
  std::vector<std::string> doubtful_names;
  for (const auto& [name, constant] : translation->parameters) {
    if (!constant.empty()) {
      arguments.emplace_back(pg::extension().term_type, pg::field(pg::bytes_datum(constant)));
      continue;
    }
    if (!call.parameters || !call.parameters->contains(name)) {
      throw Error(sqlstate::kUndefinedParameter,
                  fmt::format("no value is given for parameter \"{}\"", utf8::excerpt(name)));
    }
    const auto& [terms, is_list] = call.parameters->at(name);
    // The names of our own have a space.
    if (name.find(' ') == std::string::npos) {
      const auto doubtful = std::ranges::find_if(
          terms, [](const std::string& term) { return !seemingly_prefixed_name(term).empty(); });
      if (doubtful != terms.end()) doubtful_names.emplace_back(seemingly_prefixed_name(*doubtful));
    }
    const Oid type = pg::extension().term_type;
    if (is_list) {
      arguments.emplace_back(sql_type(planner::ColumnType::kTerms), pg::field(pg::terms_datum(terms, type)));
    } else {
      arguments.emplace_back(type, terms.empty() ? pg::kNull : pg::field(pg::bytes_datum(terms[0])));
    }
  }
  return {translation->sql, std::move(arguments), std::move(translation), std::move(doubtful_names)};
}

void pass_remarks_on(const Statement& statement, const store::Store& store) {
  const planner::Translation& translation = *statement.translation;
  for (const std::string& name : statement.doubtful_names) warn_if_prefixed(store, name);
  for (const planner::Remark& remark : translation.remarks) pg::warning(remark.message, remark.hint);
  if (translation.skips_named_graphs && store::has_only_named_graphs(store)) {
    pg::notice(
        "the query reads the default graph, and the store's data is all in named graphs",
        "Use GRAPH or FROM, or make the default graph the union of all with rdf_set_default_graph('union').");
  }
}

pg::Cursor open_cursor(const store::Store& store, const std::function<Statement(Inheritance)>& write) {
  bool has_remarked = false;
  const auto open = [&](Inheritance inheritance) {
    const Statement statement = write(inheritance);
    if (!std::exchange(has_remarked, true)) pass_remarks_on(statement, store);
    return pg::Cursor([&] { return prepare(statement, store); }, pg::Sees::kCallingStatement);
  };
  const auto is_latest = [&] {
    return store::is_at_version(store.relid(store::Shape::kStore), store.version(), GetActiveSnapshot());
  };
  if (is_latest()) {
    pg::Cursor cursor = open(Inheritance::kAllowed);
    // The links may have changed while it was planned.
    if (is_latest()) return cursor;
    cursor.close();
  }
  return open(Inheritance::kAvoided);
}

TermRows open_term_rows(const Call& call, const store::Store& store) {
  TranslationPtr translation;
  pg::Cursor cursor = open_cursor(store, [&](Inheritance inheritance) {
    const std::vector terms(limits::kColumns, planner::ColumnType::kTerm);
    translation = translate(call, store, {.wanted_types = terms, .inheritance = inheritance});
    Statement statement = statement_of(call, translation);
    // A writer groups the triples that are neighbours.
    if (translation->form == planner::Translation::Form::kGraph) {
      const bool has_graphs = translation->columns.size() > 3;
      statement.sql = fmt::format(
          R"(SELECT answer.* FROM ({0} OFFSET 0) AS answer, LATERAL (SELECT {1}.rdf_lexical(subject), {1}.rdf_lexical(predicate),
   CASE WHEN NOT {1}.rdf_is_literal(object) THEN {1}.rdf_lexical(object) END, object) AS key (s, p, o, value)
 ORDER BY {2}{3})",
          statement.sql, pg::extension().quoted_schema, has_graphs ? "graph NULLS FIRST, " : "",
          exporting::kReadableOrder);
    }
    return statement;
  });
  return {std::move(translation), std::move(cursor)};
}

}  // namespace rqlstore::query
