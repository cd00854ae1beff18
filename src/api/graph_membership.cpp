// rdf_in_graph, which is `graphs && ARRAY[graph]` in a time that hardly grows with the list.
#include <algorithm>
#include <string>
#include <vector>

#include "pg/datum.h"
#include "pg/guard.h"
#include "pg/memory.h"
#include "pg/nodes.h"

extern "C" {
#include <access/xact.h>
#include <catalog/pg_operator.h>
#include <catalog/pg_type.h>
#include <nodes/makefuncs.h>
#include <nodes/pathnodes.h>
#include <nodes/supportnodes.h>
#include <optimizer/optimizer.h>
#include <optimizer/plancat.h>
#include <utils/array.h>
#include <utils/lsyscache.h>
}

using namespace rqlstore;

namespace {

// A long list is stored compressed, or in another table. A join asks about the same one many times.
struct LastList {
  std::string stored;
  std::vector<Id> ids;
  TimestampTz statement = 0;
};

List* overlap_arguments(const List* arguments) {
  auto* array = makeNode(ArrayExpr);
  array->array_typeid = INT8ARRAYOID;
  array->element_typeid = INT8OID;
  array->elements = lappend(NIL, lsecond(arguments));
  array->location = -1;
  return lappend(lappend(NIL, linitial(arguments)), array);
}

List* index_conditions(SupportRequestIndexCondition* request) {
  if (request->indexarg != 0 || !IsA(request->node, FuncExpr) ||
      !op_in_opfamily(OID_ARRAY_OVERLAP_OP, request->opfamily))
    return NIL;
  const List* arguments = overlap_arguments(castNode(FuncExpr, request->node)->args);
  Node* graph = pg::as_node(lsecond(arguments));
  if (bms_is_member(static_cast<int>(request->index->rel->relid), pull_varnos(request->root, graph)) ||
      contain_volatile_functions(graph))
    return NIL;
  request->lossy = false;
  return lappend(NIL,
                 make_opclause(OID_ARRAY_OVERLAP_OP, BOOLOID, false, static_cast<Expr*>(linitial(arguments)),
                               static_cast<Expr*>(lsecond(arguments)), InvalidOid, InvalidOid));
}

}  // namespace

RQLSTORE_FUNCTION(rdf_in_graph) {
  auto& last = pg::call_site_state<LastList>(fcinfo);
  const char* list = DatumGetPointer(PG_GETARG_DATUM(0));
  // The place of a value in another table may be used again, but not while one statement runs.
  const std::string_view stored(list, VARSIZE_ANY(list));
  if (stored != last.stored || VARATT_IS_EXTERNAL_EXPANDED(list) ||
      last.statement != GetCurrentStatementStartTimestamp()) {
    last.stored.clear();
    last.ids = pg::ids_of(PG_GETARG_DATUM(0));
    last.stored = stored;
    last.statement = GetCurrentStatementStartTimestamp();
  }
  PG_RETURN_BOOL(std::ranges::binary_search(last.ids, PG_GETARG_INT64(1)));
}

RQLSTORE_FUNCTION(rdf_in_graph_support) {
  Node* request = pg::as_node(PG_GETARG_POINTER(0));
  return pg::call([request]() -> Datum {
    if (IsA(request, SupportRequestIndexCondition))
      return PointerGetDatum(index_conditions(castNode(SupportRequestIndexCondition, request)));
    if (!IsA(request, SupportRequestSelectivity)) return 0;
    auto* estimate = castNode(SupportRequestSelectivity, request);
    List* arguments = overlap_arguments(estimate->args);
    estimate->selectivity = estimate->is_join
                                ? join_selectivity(estimate->root, OID_ARRAY_OVERLAP_OP, arguments,
                                                   InvalidOid, estimate->jointype, estimate->sjinfo)
                                : restriction_selectivity(estimate->root, OID_ARRAY_OVERLAP_OP, arguments,
                                                          InvalidOid, estimate->varRelid);
    return PointerGetDatum(request);
  });
}
