#pragma once

#include "pg/sql.h"
#include "query/columns.h"
#include "query/translations.h"

// From a call to the SQL that answers it.
namespace rqlstore::query {

struct Statement {
  std::string sql;
  pg::Arguments arguments;
  TranslationPtr translation;
  // Of each of the caller's parameters, the first URI that has the form of a prefixed name.
  std::vector<std::string> doubtful_names = {};
};

// Tells the caller what the translation and the parameters give cause for.
void pass_remarks_on(const Statement& statement, const store::Store& store);

// The rows have the declared columns, or without those are jsonb objects.
Statement statement_for(const Call& call, const store::Store& store,
                        const std::optional<DeclaredColumns>& declared, Demands demands);

// A translation as it is, with the values of its $1, $2, ... in the current memory context.
Statement statement_of(const Call& call, TranslationPtr translation);

// Opens a cursor in the running statement's snapshot, which may be older than the links between the tables.
// `write` is then asked for SQL that does not rely on them.
pg::Cursor open_cursor(const store::Store& store, const std::function<Statement(Inheritance)>& write);

// A query's rows in the running statement's snapshot, with every column an rdf_term but for nested
// collections, which are jsonb.
struct TermRows {
  TranslationPtr translation;
  pg::Cursor cursor;
};
TermRows open_term_rows(const Call& call, const store::Store& store);

}  // namespace rqlstore::query
