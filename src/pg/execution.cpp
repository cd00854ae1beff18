#include "pg/execution.h"

#include "pg/memory.h"
#include "pg/session.h"
#include "pg/versions.h"

extern "C" {
#include <access/htup_details.h>
#include <access/xact.h>
#include <executor/executor.h>
#include <tcop/tcopprot.h>
#include <utils/datum.h>
#include <utils/lsyscache.h>
#include <utils/snapmgr.h>
}

namespace rqlstore::pg {
namespace {

// A position in our SQL would be taken for one in the user's statement.
void show_own_sql(void* sql) {
  if (const int position = geterrposition(); position > 0) {
    errposition(0);
    internalerrposition(position);
    internalerrquery(static_cast<const char*>(sql));
  }
}

ParamListInfo values_of(const Arguments& arguments) {
  return call([&] {
    ParamListInfo values = makeParamList(static_cast<int>(arguments.size()));
    ParamExternData* value = values->params;
    for (const Argument& argument : arguments) {
      *value = {argument.datum.value, argument.datum.isnull, PARAM_FLAG_CONST, argument.type};
      if (!value->isnull)
        value->value = datumCopy(value->value, get_typbyval(argument.type), get_typlen(argument.type));
      ++value;
    }
    return values;
  });
}

struct BatchReceiver {
  DestReceiver receiver;
  RowBatch* rows;
};

bool receive(TupleTableSlot* slot, DestReceiver* self) {
  RowBatch* rows = reinterpret_cast<BatchReceiver*>(self)->rows;
  MemoryContext executor_memory = MemoryContextSwitchTo(rows->memory());
  HeapTuple tuple = ExecCopySlotHeapTuple(slot);
  MemoryContextSwitchTo(executor_memory);
  entry([&] { rows->add(tuple, slot->tts_tupleDescriptor); });
  return true;
}

}  // namespace

Query* analyze_own_sql(const char* sql, ParserSetupHook bind, void* bindings) {
  return call([&] {
    ErrorContextCallback context{error_context_stack, show_own_sql, const_cast<char*>(sql)};
    error_context_stack = &context;
    List* queries = pg_analyze_and_rewrite_withcb(linitial_node(RawStmt, pg_parse_query(sql)), sql, bind,
                                                  bindings, nullptr);
    error_context_stack = context.previous;
    if (list_length(queries) != 1) {
      ereport(ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
              errmsg("rqlstore does not support rules on a store's tables"));
    }
    return linitial_node(Query, queries);
  });
}

Prepared prepare(const std::string& sql, const Arguments& arguments, int cursor_options) {
  const char* source = DatumGetCString(cstring_datum(sql));
  ParamListInfo values = values_of(arguments);
  Query* statement = [&] {
    const LocalSettings settings;
    settings.set("search_path", "pg_catalog, pg_temp");
    return analyze_own_sql(source, values->parserSetup, values->parserSetupArg);
  }();
  return {call([&] { return pg_plan_query(statement, source, cursor_options, values); }), source, values};
}

void RowBatch::add(HeapTuple tuple, TupleDesc shape) {
  width_ = shape->natts;
  for (int column = 1; column <= shape->natts; ++column) {
    NullableDatum& field = fields_.emplace_back();
    field.value = heap_getattr(tuple, column, shape, &field.isnull);
  }
  bytes_ += tuple->t_len;
  ++size_;
}

Execution::Execution(const Prepared& statement, Sees sees)
    : running_(call([&] {
        if (sees == Sees::kLatestChanges) {
          CommandCounterIncrement();
          PushCopiedSnapshot(GetTransactionSnapshot());
          UpdateActiveSnapshotCommandId();
        } else {
          // A copy, since a PL/pgSQL caller advances its snapshot in place.
          PushCopiedSnapshot(GetActiveSnapshot());
        }
        QueryDesc* running = CreateQueryDesc(statement.plan, statement.source, GetActiveSnapshot(),
                                             InvalidSnapshot, None_Receiver, statement.values, nullptr, 0);
        ExecutorStart(running, 0);
        PopActiveSnapshot();
        return running;
      })) {}

TupleDesc Execution::shape() const { return running_->tupDesc; }

uint64_t Execution::run(uint64_t most_rows, RowBatch& rows) {
  BatchReceiver batch{*None_Receiver, &rows};
  batch.receiver.receiveSlot = receive;
  return call([&] {
    running_->dest = &batch.receiver;
    PushActiveSnapshot(running_->snapshot);
    versions::run_executor(running_, most_rows);
    PopActiveSnapshot();
    running_->dest = None_Receiver;
    return running_->estate->es_processed;
  });
}

void Execution::end() {
  call([this] {
    PushActiveSnapshot(running_->snapshot);
    ExecutorFinish(running_);
    ExecutorEnd(running_);
    PopActiveSnapshot();
    FreeQueryDesc(running_);
  });
}

}  // namespace rqlstore::pg
