#include "query/named/named_columns.h"

#include <fmt/format.h>

#include "pg/constant_site.h"
#include "pg/extension.h"
#include "pg/memory.h"
#include "pg/nodes.h"
#include "pg/session.h"
#include "pg/sql.h"
#include "query/call_finder.h"
#include "query/inferred_columns.h"
#include "query/named/column_references.h"
#include "query/named/insert_star.h"

extern "C" {
#include <nodes/makefuncs.h>
#include <parser/analyze.h>
#include <tcop/utility.h>
#include <utils/lsyscache.h>
}

namespace rqlstore::query {

namespace {

// rql(...) [AS alias] becomes rql_rows(...) AS alias (columns).
void declare_columns(RangeFunction* item, FuncCall* call, const NamedCall& named) {
  const std::string function = named.call.language->name + std::string("_rows");
  const Oid schema = pg::extension().schema;
  pg::call([&] {
    if (item->alias == nullptr) item->alias = makeAlias(strVal(llast(call->funcname)), NIL);
    call->funcname =
        lappend(lappend(NIL, makeString(get_namespace_name(schema))), makeString(pstrdup(function.c_str())));
    // An alias for the jsonb would hide the first column's name.
    item->alias->colnames = NIL;
  });
  for (const planner::Column& column : named.columns) {
    const Oid type = sql_type(column.type);
    pg::call([&] {
      item->coldeflist = lappend(item->coldeflist, makeColumnDef(column.name.c_str(), type, -1, InvalidOid));
    });
  }
}

// With the first parser's hooks, which know what $1 and a function's variables are.
Query* analyze_again(Analysis& first) {
  auto* statement = pg::call([] { return makeNode(RawStmt); });
  statement->stmt = pg::copy_node(first.tree());
  for (auto* item : pg::items<RangeFunction>(nodes_in(statement->stmt, T_RangeFunction))) {
    FuncCall* call = query_call_in(reinterpret_cast<Node*>(item));
    const auto named = call != nullptr ? first.named.find(call->location) : first.named.end();
    if (named != first.named.end()) declare_columns(item, call, named->second);
  }
  ParseState* parser = pg::call([] { return make_parsestate(nullptr); });
  parser->p_sourcetext = first.source;
  parser->p_queryEnv = first.parser->p_queryEnv;
  parser->p_pre_columnref_hook = first.before_column;
  parser->p_post_columnref_hook = first.after_column;
  parser->p_paramref_hook = first.parser->p_paramref_hook;
  parser->p_coerce_param_hook = first.parser->p_coerce_param_hook;
  parser->p_ref_hook_state = first.parser->p_ref_hook_state;
  Analysis second(parser);
  second.is_second = true;
  second.named = first.named;
  hook_column_references(parser);
  return pg::call([=] {
    Query* query = transformTopLevelStmt(parser, statement);
    free_parsestate(parser);
    return query;
  });
}

Query* query_in(Query* statement) {
  return statement->utilityStmt == nullptr
             ? statement
             : pg::call([=] { return UtilityContainsQuery(statement->utilityStmt); });
}

// A view keeps its columns. Those of any other statement follow the data.
void follow_data(const Analysis& analysis, Query* statement) {
  const pg::FreshSnapshot snapshot;
  for (const FoundCall& found : find_calls(query_in(statement))) {
    const auto named = analysis.named.find(found.site.expression->location);
    if (named == analysis.named.end()) continue;
    note_inferred_columns(found.site, store::Store::open(named->second.call.store));
    if (analysis.after_column != nullptr)
      renew_functions_if_changed(named->second.call, named->second.columns);
  }
}

// With one column of jsonb there is nothing to join on, and PostgreSQL then makes all pairs.
void warn_of_natural_joins(Analysis& analysis) {
  if (strcasestr(analysis.source, "natural") == nullptr || analysis.tree() == nullptr) return;
  const auto is_one_column = [&](Node* side) {
    const FuncCall* call = query_call_in(side);
    return call != nullptr && !analysis.named.contains(call->location);
  };
  for (const auto* join : pg::items<JoinExpr>(nodes_in(analysis.tree(), T_JoinExpr))) {
    if (join->isNatural && (is_one_column(join->larg) || is_one_column(join->rarg)))
      pg::warning("NATURAL JOIN does not see the query's columns, and makes all pairs of rows",
                  "Join with ON.");
  }
}

}  // namespace

void watch_for_named_columns() {
  const std::optional<pg::ConstantSite> site = pg::constant_being_read();
  ParseState* parser = site ? site->parser : nullptr;
  if (parser == nullptr || parser->p_expr_kind != EXPR_KIND_FROM_FUNCTION || parser->p_sourcetext == nullptr)
    return;
  Analysis* analysis = Analysis::of(parser);
  if (analysis == nullptr) {
    ParseState* outermost = parser;
    while (outermost->parentParseState != nullptr) outermost = outermost->parentParseState;
    analysis = pg::make_in<Analysis>(CurrentMemoryContext, outermost);
  }
  hook_column_references(parser);
  analysis->constants.push_back(static_cast<int>(site->statement.size()));
  if (analysis->is_second) return;
  if (!analysis->advice) analysis->advice.emplace(*analysis);
  disguise_insert(*analysis, parser);
}

void give_named_columns(Query* statement, ParseState& parser) {
  Analysis* analysis = Analysis::of(&parser);
  if (analysis == nullptr) return;
  analysis->end();
  if (analysis->advice) analysis->advice->finish();
  parser.p_pre_columnref_hook = analysis->before_column;
  parser.p_post_columnref_hook = analysis->after_column;
  if (analysis->inserted_call >= 0) settle_insert(*analysis, query_in(statement));
  for (const auto& [call, name] : analysis->hidden) {
    if (analysis->named.contains(call)) continue;
    pg::warning(
        fmt::format(R"("{}" is taken from outside, and is not the query's column of that name)", name),
        fmt::format("For that column, give the call an alias, as in q, and write q.{}.",
                    pg::quote_name(name)));
  }
  warn_of_natural_joins(*analysis);
  if (analysis->named.empty() && !analysis->was_insert_disguised) return;

  Query* again = analyze_again(*analysis);
  again->queryId = statement->queryId;
  again->stmt_location = statement->stmt_location;
  again->stmt_len = statement->stmt_len;
  *statement = *again;
  if (!analysis->defines_view) follow_data(*analysis, statement);
}

}  // namespace rqlstore::query
