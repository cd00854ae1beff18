#include "query/star_rewrite.h"

#include "pg/extension.h"
#include "pg/nodes.h"
#include "pg/session.h"
#include "pg/versions.h"
#include "query/call_site.h"
#include "query/inferred_columns.h"
#include "query/translations.h"
#include "query/view_stores.h"

extern "C" {
#include <catalog/pg_collation.h>
#include <catalog/pg_type.h>
#include <nodes/makefuncs.h>
#include <nodes/nodeFuncs.h>
#include <optimizer/optimizer.h>
#include <parser/parse_oper.h>
#include <rewrite/rewriteManip.h>
#include <utils/fmgroids.h>
#include <utils/lsyscache.h>
}

namespace rqlstore::query {
namespace {

bool selects_only_star(const Query* select, const char* source) {
  if (select->commandType != CMD_SELECT || list_length(select->rtable) != 1 || select->targetList == NIL ||
      select->hasAggs || select->groupClause != NIL || select->groupingSets != NIL ||
      select->hasWindowFuncs || select->havingQual != nullptr || select->hasDistinctOn) {
    return false;
  }
  const auto* first = linitial_node(TargetEntry, select->targetList);
  const bool has_more =
      list_length(select->targetList) > 1 && !lsecond_node(TargetEntry, select->targetList)->resjunk;
  return !has_more && !first->resjunk && IsA(first->expr, Var) && is_star(castNode(Var, first->expr), source);
}

// In WHERE and ORDER BY, the jsonb column goes on meaning the row as an object.
Node* row_as_json(Var* column, replace_rte_variables_context* /*context*/) {
  Var* row = makeVar(column->varno, InvalidAttrNumber, RECORDOID, -1, InvalidOid, column->varlevelsup);
  return reinterpret_cast<Node*>(
      makeFuncExpr(F_TO_JSONB, JSONBOID, lappend(NIL, row), InvalidOid, InvalidOid, COERCE_EXPLICIT_CALL));
}

void use_operators_of(const TargetEntry* target, SortGroupClause* clause) {
  Oid less = InvalidOid;
  Oid greater = InvalidOid;
  get_sort_group_operators(JSONBOID, true, false, true, nullptr, nullptr, &greater, nullptr);
  const bool is_descending = clause->sortop == greater;
  get_sort_group_operators(exprType(reinterpret_cast<Node*>(target->expr)), true, true, true, &less,
                           &clause->eqop, &greater, &clause->hashable);
  clause->sortop = is_descending ? greater : less;
}

// ORDER BY 1 comes to mean the first column, and DISTINCT all of them.
void adapt_ordering(Query* select, List* targets) {
  const auto* first = linitial_node(TargetEntry, targets);
  for (List* clauses : {select->sortClause, select->distinctClause}) {
    for (auto* clause : pg::items<SortGroupClause>(clauses)) {
      if (clause->tleSortGroupRef == first->ressortgroupref) use_operators_of(first, clause);
    }
  }
  if (select->distinctClause == NIL) return;
  for (int i = 1; i < list_length(targets); ++i) {
    auto* target = list_nth_node(TargetEntry, targets, i);
    auto* clause = makeNode(SortGroupClause);
    clause->tleSortGroupRef = target->ressortgroupref = first->ressortgroupref + i;
    use_operators_of(target, clause);
    select->distinctClause = lappend(select->distinctClause, clause);
  }
}

void replace_targets(Query* select, const RangeTblFunction* item) {
  const Index ordered_by = linitial_node(TargetEntry, select->targetList)->ressortgroupref;
  const auto as_json = [select](void* expression) {
    return replace_rte_variables(static_cast<Node*>(expression), 1, 0, row_as_json, nullptr,
                                 &select->hasSubLinks);
  };
  select->jointree->quals = as_json(select->jointree->quals);
  List* targets = NIL;
  for (int i = 0; i < item->funccolcount; ++i) {
    const auto number = static_cast<AttrNumber>(i + 1);
    Var* column = makeVar(1, number, list_nth_oid(item->funccoltypes, i), -1,
                          list_nth_oid(item->funccolcollations, i), 0);
    targets = lappend(targets,
                      makeTargetEntry(&column->xpr, number, strVal(list_nth(item->funccolnames, i)), false));
  }
  linitial_node(TargetEntry, targets)->ressortgroupref = ordered_by;
  adapt_ordering(select, targets);
  for (int i = 1; i < list_length(select->targetList); ++i) {
    auto* sort_key = castNode(TargetEntry, as_json(list_nth(select->targetList, i)));
    sort_key->resno = static_cast<AttrNumber>(list_length(targets) + 1);
    targets = lappend(targets, sort_key);
  }
  select->targetList = targets;
}

void declare_columns(const CallSite& site, const std::vector<planner::Column>& columns) {
  RangeTblFunction* item = site.item;
  // A view prints the alias's names in its column list, so those that the user gave must stay.
  List* aliases = site.entry->alias == nullptr ? NIL : site.entry->alias->colnames;
  for (const planner::Column& column : columns) {
    const Oid type = sql_type(column.type);
    pg::call([&] {
      const int position = list_length(item->funccolnames);
      const char* name =
          position < list_length(aliases) ? strVal(list_nth(aliases, position)) : column.name.c_str();
      item->funccolnames = lappend(item->funccolnames, makeString(pstrdup(name)));
      item->funccoltypes = lappend_oid(item->funccoltypes, type);
      item->funccoltypmods = lappend_int(item->funccoltypmods, -1);
      item->funccolcollations = lappend_oid(item->funccolcollations, get_typcollation(type));
    });
  }
  item->funccolcount = static_cast<int>(columns.size());
  site.entry->eref->colnames = pg::copy_node(item->funccolnames);
}

void call_rows_function(const CallSite& site, const Call& call) {
  List* arguments = site.arguments();
  const Datum store = pg::bytes_datum(call.store);
  site.expression->args = pg::call([&] {
    List* pinned = list_copy(arguments);
    llast(pinned) = makeConst(TEXTOID, -1, DEFAULT_COLLATION_OID, -1, store, false, false);
    return pinned;
  });
  site.expression->funcid = pg::extension().function((call.language->name + std::string("_rows")).c_str());
  site.expression->funcresulttype = RECORDOID;
}

void rewrite(Query* select, const ParseState& parser, bool is_of_view) {
  const char* source = parser.p_sourcetext;
  if (!selects_only_star(select, source)) return;
  const auto site = CallSite::at(linitial_node(RangeTblEntry, select->rtable));
  if (!site || site->function.form != QueryFunction::Form::kJson) return;
  // Only a constant of our own type loads the library in time. Any other text must give jsonb on every
  // statement, not just on a connection's first.
  if (!IsA(list_nth(site->arguments(), CallSite::kQuery), Const)) return;
  const std::optional<Call> call = site->call(source, nullptr);
  if (!call) return;

  const pg::FreshSnapshot snapshot;
  const store::Store store = store::Store::open(call->store);
  const TranslationPtr translation = translate(*call, store, {});
  if (translation->columns.empty()) return;
  call_rows_function(*site, *call);
  declare_columns(*site, translation->columns);
  pg::call([&] { replace_targets(select, site->item); });
  if (!is_of_view) note_inferred_columns(*site, store);
  if (parser.p_post_columnref_hook != nullptr) renew_functions_if_changed(*call, translation->columns);
}

Query* analyzed(Node* node) { return node != nullptr && IsA(node, Query) ? castNode(Query, node) : nullptr; }

}  // namespace

// The parser has expanded the star by now, and only the statement's text shows that there was one.
bool is_star(const Var* column, const char* source) {
  if (source == nullptr || column->location < 0) return false;
  const auto start = static_cast<size_t>(column->location);
  if (strnlen(source, start + 1) <= start) return false;
  const char* at = source + start;
  for (bool is_quoted = false; *at != '\0' && *at != '*'; ++at) {
    if (*at == '"') is_quoted = !is_quoted;
    if (is_quoted || *at == '"') continue;
    if (*at == '.') return at[1 + strspn(at + 1, " \t\r\n")] == '*';
    if (isalnum(static_cast<unsigned char>(*at)) == 0 && *at != '_' && !IS_HIGHBIT_SET(*at)) return false;
  }
  return *at == '*';
}

void give_columns_to_star(Query* statement, const ParseState& parser) {
  if (statement == nullptr) return;
  Node* utility = statement->utilityStmt;
  if (utility == nullptr) {
    const bool is_of_view = defines_view(*statement, parser.p_sourcetext);
    rewrite(statement, parser, is_of_view);
    if (is_of_view) pin_stores(statement);
  } else if (IsA(utility, ExplainStmt)) {
    give_columns_to_star(analyzed(castNode(ExplainStmt, utility)->query), parser);
  } else if (IsA(utility, DeclareCursorStmt)) {
    give_columns_to_star(analyzed(castNode(DeclareCursorStmt, utility)->query), parser);
  } else if (IsA(utility, CreateTableAsStmt)) {
    auto* creation = castNode(CreateTableAsStmt, utility);
    Query* select = analyzed(creation->query);
    const bool is_of_view = creation->into->viewQuery != nullptr;
    if (select != nullptr) rewrite(select, parser, is_of_view);
    if (select != nullptr && is_of_view) {
      pin_stores(select);
      pg::versions::set_view_query(creation->into, pg::copy_node(select));
    }
  }
}

}  // namespace rqlstore::query
