#include "query/named/insert_star.h"

#include <algorithm>

#include "pg/nodes.h"
#include "query/call_finder.h"
#include "query/named/column_references.h"

extern "C" {
#include <catalog/pg_type.h>
#include <nodes/makefuncs.h>
#include <parser/parse_coerce.h>
#include <parser/parse_relation.h>
#include <utils/lsyscache.h>
#include <utils/rel.h>
}

namespace rqlstore::query {

namespace {

// Null unless the statement selects just a star, from just a call of a function without a column list.
const FuncCall* inserted_call(const InsertStmt& insert) {
  const auto* select = castNode(SelectStmt, insert.selectStmt);
  if (select == nullptr || list_length(select->targetList) != 1 || !has_bare_star(*select) ||
      list_length(select->fromClause) != 1)
    return nullptr;
  const FuncCall* call = query_call_in(static_cast<const Node*>(linitial(select->fromClause)));
  if (call == nullptr) return nullptr;
  const auto* item = linitial_node(RangeFunction, select->fromClause);
  return item->is_rowsfrom || item->ordinality || item->coldeflist != NIL ? nullptr : call;
}

// These run inside pg::call().
// The columns that are listed, or else the table's first. Empty if one is only partly assigned.
List* needed_columns(const InsertStmt& insert, Relation table) {
  List* numbers = NIL;
  for (const auto* column : pg::items<ResTarget>(insert.cols)) {
    if (column->indirection != NIL) return NIL;
    numbers = lappend_int(numbers, attnameAttNum(table, column->name, false));
  }
  for (int i = 0; numbers == NIL && i < RelationGetNumberOfAttributes(table); ++i) {
    if (!TupleDescAttr(RelationGetDescr(table), i)->attisdropped) numbers = lappend_int(numbers, i + 1);
  }
  return numbers;
}

// The star will give these nulls, and then the call's jsonb for the last column.
void add_nulls(ParseState* parser, Relation table, const List* columns) {
  List* row = NIL;
  List* types = NIL;
  List* modifiers = NIL;
  List* collations = NIL;
  for (int i = 0; i + 1 < list_length(columns); ++i) {
    const Oid type = attnumTypeId(table, list_nth_int(columns, i));
    row = lappend(row, makeNullConst(type, -1, InvalidOid));
    types = lappend_oid(types, type);
    modifiers = lappend_int(modifiers, -1);
    collations = lappend_oid(collations, InvalidOid);
  }
  addNSItemToQuery(parser,
                   addRangeTableEntryForValues(parser, lappend(NIL, row), types, modifiers, collations,
                                               nullptr, false, true),
                   true, false, true);
}

// The parser reads only the types from this copy, which gives way to the table before that is closed.
Relation with_jsonb_column(Relation table, int number) {
  auto* copy = static_cast<Relation>(palloc(sizeof(RelationData)));
  *copy = *table;
  copy->rd_att = CreateTupleDescCopy(RelationGetDescr(table));
  Form_pg_attribute column = TupleDescAttr(copy->rd_att, number - 1);
  column->atttypid = JSONBOID;
  column->atttypmod = -1;
  column->attcollation = InvalidOid;
  return copy;
}

}  // namespace

void disguise_insert(Analysis& analysis, ParseState* parser) {
  ParseState* outer = analysis.parser;
  if (!outer->p_is_insert || parser->parentParseState != outer || parser->p_parent_cte != nullptr ||
      parser->p_rtable != NIL || analysis.inserted_call >= 0 || analysis.tree() == nullptr)
    return;
  const auto* insert = static_cast<const InsertStmt*>(linitial(nodes_in(analysis.tree(), T_InsertStmt)));
  const FuncCall* call = inserted_call(*insert);
  if (call == nullptr) return;
  analysis.inserted_call = call->location;
  pg::call([&] {
    Relation table = outer->p_target_relation;
    const List* columns = needed_columns(*insert, table);
    if (columns == NIL) return;
    const Oid jsonb = JSONBOID;
    const Oid last = attnumTypeId(table, llast_int(columns));
    const bool takes_jsonb = can_coerce_type(1, &jsonb, &last, COERCION_ASSIGNMENT);
    if (list_length(columns) > 1) add_nulls(parser, table, columns);
    if (!takes_jsonb)
      outer->p_target_relation = with_jsonb_column(analysis.real_target = table, llast_int(columns));
    analysis.was_insert_disguised = list_length(columns) > 1 || !takes_jsonb;
  });
}

void settle_insert(Analysis& analysis, Query* statement) {
  if (analysis.real_target != nullptr) analysis.parser->p_target_relation = analysis.real_target;
  if (analysis.inserted_call < 0 || analysis.named.contains(analysis.inserted_call)) return;
  const auto* insert = static_cast<const InsertStmt*>(linitial(nodes_in(analysis.tree(), T_InsertStmt)));
  Relation table = analysis.parser->p_target_relation;
  const bool wants_jsonb = !analysis.was_insert_disguised && pg::call([&] {
    const List* columns = needed_columns(*insert, table);
    if (insert->cols != NIL || columns == NIL) return true;
    const Oid first = getBaseType(attnumTypeId(table, linitial_int(columns)));
    return first == JSONBOID || first == JSONOID ||
           linitial_int(columns) == RelationGetNumberOfAttributes(table);
  });
  for (const FoundCall& found : find_calls(statement)) {
    if (!wants_jsonb && found.site.expression->location == analysis.inserted_call)
      name_columns(analysis, found.site);
  }
}

}  // namespace rqlstore::query
