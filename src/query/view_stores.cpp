#include "query/view_stores.h"

#include "parser/sql_constant.h"
#include "pg/datum.h"
#include "pg/nodes.h"
#include "pg/settings.h"
#include "query/call.h"

extern "C" {
#include <catalog/pg_collation.h>
#include <catalog/pg_type.h>
#include <nodes/makefuncs.h>
#include <nodes/nodeFuncs.h>
#include <utils/lsyscache.h>
}

namespace rqlstore::query {
namespace {

bool collect_calls(Node* node, List** calls) {
  if (node == nullptr) return false;
  if (IsA(node, Query)) return query_tree_walker(castNode(Query, node), pg::walker(collect_calls), calls, 0);
  if (IsA(node, FuncExpr)) *calls = lappend(*calls, node);
  return expression_tree_walker(node, pg::walker(collect_calls), calls);
}

// The store is the last argument of every query function.
void pin(FuncExpr* call, Datum store) {
  const int position = get_func_nargs(call->funcid) - 1;
  auto* name = &makeConst(TEXTOID, -1, DEFAULT_COLLATION_OID, -1, store, false, false)->xpr;
  for (int i = 0; i < list_length(call->args); ++i) {
    auto** given = reinterpret_cast<Expr**>(&lfirst(list_nth_cell(call->args, i)));
    const bool is_named = IsA(*given, NamedArgExpr);
    if ((is_named ? castNode(NamedArgExpr, *given)->argnumber : i) != position) continue;
    if (is_named) given = &castNode(NamedArgExpr, *given)->arg;
    if (IsA(*given, Const) && castNode(Const, *given)->constisnull) *given = name;
    return;
  }
  auto* argument = makeNode(NamedArgExpr);
  argument->arg = name;
  argument->name = pstrdup("store");
  argument->argnumber = position;
  argument->location = -1;
  call->args = lappend(call->args, argument);
}

}  // namespace

// PostgreSQL gives the SELECT the place of the whole statement, and no other CREATE has its SELECT analyzed
// alone.
bool defines_view(const Query& select, const char* source) {
  if (source == nullptr || select.commandType != CMD_SELECT || select.stmt_location < 0) return false;
  const char* start = source + select.stmt_location;
  const std::string_view text = select.stmt_len > 0 ? std::string_view(start, select.stmt_len) : start;
  return has_sql_word(text, skip_sql_blanks(text, 0), "create");
}

void pin_stores(Query* select) {
  List* calls = NIL;
  pg::call([&] { collect_calls(reinterpret_cast<Node*>(select), &calls); });
  for (auto* call : pg::items<FuncExpr>(calls)) {
    if (!query_function(call->funcid)) continue;
    const Datum store = pg::bytes_datum(pg::settings::default_store());
    pg::call([&] { pin(call, store); });
  }
}

}  // namespace rqlstore::query
