#include <algorithm>
#include <array>

#include "pg/datum.h"
#include "pg/guard.h"
#include "pg/memory.h"
#include "pg/nodes.h"
#include "pg/versions.h"
#include "query/member_answer.h"

extern "C" {
#include <catalog/pg_operator.h>
#include <catalog/pg_type.h>
#include <executor/executor.h>
#include <foreign/fdwapi.h>
#include <nodes/makefuncs.h>
#include <optimizer/optimizer.h>
#include <optimizer/pathnode.h>
#include <optimizer/planmain.h>
#include <optimizer/restrictinfo.h>
}

// The foreign-data wrapper behind rdf_member_answers. postgres_fdw can only select from a table, so a union's
// request arrives as conditions on that table's columns, and its answer leaves as the column `rows`.
using namespace rqlstore;

namespace {

struct MemberColumn {
  enum : uint8_t { kMember, kStore, kRequest, kInputs, kRows };
};

struct Scan {
  List* arguments = NIL;
  MemoryContext memory = nullptr;
  std::optional<query::MemberAnswer> answer;
};

// The column that a condition gives a value, and that value. Runs in PostgreSQL's frames.
Node* given_value(const RestrictInfo* condition, int& column) {
  if (!IsA(condition->clause, OpExpr)) return nullptr;
  const auto* test = castNode(OpExpr, condition->clause);
  if (test->opno != TextEqualOperator && test->opno != ByteaEqualOperator) return nullptr;
  for (const int side : {0, 1}) {
    const Node* variable = pg::without_relabeling(list_nth(test->args, side));
    Node* value = pg::as_node(list_nth(test->args, 1 - side));
    if (!IsA(variable, Var) || contain_var_clause(value)) continue;
    column = reinterpret_cast<const Var*>(variable)->varattno - 1;
    if (column >= 0 && column < MemberColumn::kRows) return value;
  }
  return nullptr;
}

void estimate(PlannerInfo* /*root*/, RelOptInfo* table, Oid /*relid*/) { table->rows = 1; }

void offer_path(PlannerInfo* root, RelOptInfo* table, Oid /*relid*/) {
  add_path(table, pg::versions::foreign_path(root, table, 100));
}

ForeignScan* plan(PlannerInfo* /*root*/, RelOptInfo* table, Oid /*relid*/, ForeignPath* /*path*/,
                  List* targets, List* conditions, Plan* outer) {
  List* arguments = NIL;
  for (int column = 0; column < MemberColumn::kRows; ++column)
    arguments = lappend(arguments, makeNullConst(TEXTOID, -1, InvalidOid));
  List* others = NIL;
  for (RestrictInfo* condition : pg::items<RestrictInfo>(conditions)) {
    int column = 0;
    if (Node* value = given_value(condition, column)) {
      lfirst(list_nth_cell(arguments, column)) = value;
    } else {
      others = lappend(others, condition);
    }
  }
  return make_foreignscan(targets, extract_actual_clauses(others, false), table->relid, arguments, NIL, NIL,
                          NIL, outer);
}

void begin(ForeignScanState* node, int /*flags*/) {
  TupleDesc shape = node->ss.ss_ScanTupleSlot->tts_tupleDescriptor;
  // Any table of this wrapper comes here.
  if (shape->natts != MemberColumn::kRows + 1 ||
      TupleDescAttr(shape, MemberColumn::kRows)->atttypid != BYTEAOID)
    ereport(ERROR, errcode(ERRCODE_WRONG_OBJECT_TYPE),
            errmsg("the table must have the columns of rdf_member_answers"));
  List* arguments = ExecInitExprList(castNode(ForeignScan, node->ss.ps.plan)->fdw_exprs, &node->ss.ps);
  pg::entry([&] {
    auto* scan = pg::make_in<Scan>(CurrentMemoryContext);
    scan->arguments = arguments;
    scan->memory = pg::new_context(CurrentMemoryContext);
    node->fdw_state = scan;
  });
}

void start(ForeignScanState* node, Scan& scan) {
  std::array<std::optional<std::string>, MemberColumn::kRows> given;
  for (int column = 0; column < MemberColumn::kRows; ++column) {
    bool is_null = false;
    const Datum value = pg::call([&] {
      return ExecEvalExpr(list_nth_node(ExprState, scan.arguments, column), node->ss.ps.ps_ExprContext,
                          &is_null);
    });
    if (!is_null) given[column] = pg::bytes_of(value);
  }
  if (!given[MemberColumn::kStore] || !given[MemberColumn::kRequest]) {
    throw Error(sqlstate::kFeatureNotSupported,
                "rdf_member_answers can only be read with a store and a request")
        .with_detail("It is how a union asks its members.");
  }
  const pg::ContextSwitch to_scan(scan.memory);
  scan.answer.emplace(given[MemberColumn::kStore].value_or(""), given[MemberColumn::kRequest].value_or(""),
                      given[MemberColumn::kInputs].value_or(""));
}

TupleTableSlot* next_row(ForeignScanState* node) {
  TupleTableSlot* slot = ExecClearTuple(node->ss.ss_ScanTupleSlot);
  const Datum rows = pg::entry([node] {
    Scan& scan = *static_cast<Scan*>(node->fdw_state);
    if (!scan.answer) start(node, scan);
    const std::string piece = scan.answer ? scan.answer->next() : "";
    return piece.empty() ? Datum{0} : pg::bytes_datum(piece);
  });
  if (rows == 0) return slot;
  std::fill_n(slot->tts_isnull, MemberColumn::kRows, true);
  slot->tts_isnull[MemberColumn::kRows] = false;
  slot->tts_values[MemberColumn::kRows] = rows;
  return ExecStoreVirtualTuple(slot);
}

void forget_answer(ForeignScanState* node) {
  pg::entry([node] {
    Scan& scan = *static_cast<Scan*>(node->fdw_state);
    if (scan.answer) scan.answer->close();
    scan.answer.reset();
    MemoryContextReset(scan.memory);
  });
}

}  // namespace

RQLSTORE_FUNCTION(rdf_member_handler) {
  auto* routine = pg::call([] { return makeNode(FdwRoutine); });
  routine->GetForeignRelSize = estimate;
  routine->GetForeignPaths = offer_path;
  routine->GetForeignPlan = plan;
  routine->BeginForeignScan = begin;
  routine->IterateForeignScan = next_row;
  routine->ReScanForeignScan = forget_answer;
  routine->EndForeignScan = forget_answer;
  PG_RETURN_POINTER(routine);
}
