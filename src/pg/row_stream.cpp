#include <algorithm>

#include "pg/memory.h"
#include "pg/row_stream.h"

extern "C" {
#include <access/htup_details.h>
#include <executor/executor.h>
#include <funcapi.h>
}

namespace rqlstore::pg {
namespace {

struct StreamState {
  std::unique_ptr<RowStream> rows;
  TupleDesc shape = nullptr;  // null for a scalar result
  std::vector<NullableDatum> fields;
  std::vector<Datum> values;
  std::unique_ptr<bool[]> nulls;
};

void close_early(Datum state) {
  entry([state] { reinterpret_cast<StreamState*>(DatumGetPointer(state))->rows->close(); });
}

ReturnSetInfo* result_info(FunctionCallInfo fcinfo) {
  return reinterpret_cast<ReturnSetInfo*>(fcinfo->resultinfo);
}

void begin(FunctionCallInfo fcinfo, const std::function<std::unique_ptr<RowStream>()>& start) {
  FuncCallContext* context = call([fcinfo] { return SRF_FIRSTCALL_INIT(); });
  const ContextSwitch lasting(context->multi_call_memory_ctx);
  auto* state = make_in<StreamState>(CurrentMemoryContext);
  context->user_fctx = state;
  call([&] {
    const TypeFuncClass result = get_call_result_type(fcinfo, nullptr, &state->shape);
    if (result == TYPEFUNC_RECORD) {
      ereport(ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED), errmsg("a column definition list is required"));
    }
    if (state->shape != nullptr) state->shape = BlessTupleDesc(CreateTupleDescCopy(state->shape));
  });
  const size_t columns = state->shape == nullptr ? 1 : state->shape->natts;
  state->fields.resize(columns);
  state->values.resize(columns);
  state->nulls = std::make_unique<bool[]>(columns);
  state->rows = start();
  call([&] {
    RegisterExprContextCallback(result_info(fcinfo)->econtext, close_early, PointerGetDatum(state));
  });
}

}  // namespace

Datum stream_rows(FunctionCallInfo fcinfo, const std::function<std::unique_ptr<RowStream>()>& start) {
  if (SRF_IS_FIRSTCALL()) begin(fcinfo, start);
  FuncCallContext* context = SRF_PERCALL_SETUP();
  auto* state = static_cast<StreamState*>(context->user_fctx);
  if (!state->rows->next(state->fields)) {
    state->rows->close();
    UnregisterExprContextCallback(result_info(fcinfo)->econtext, close_early, PointerGetDatum(state));
    SRF_RETURN_DONE(context);
  }
  result_info(fcinfo)->isDone = ExprMultipleResult;
  if (state->shape == nullptr) {
    fcinfo->isnull = state->fields[0].isnull;
    return state->fields[0].value;
  }
  for (size_t i = 0; i < state->fields.size(); ++i) {
    state->values[i] = state->fields[i].value;
    state->nulls[i] = state->fields[i].isnull;
  }
  return call([state] {
    return HeapTupleGetDatum(heap_form_tuple(state->shape, state->values.data(), state->nulls.get()));
  });
}

}  // namespace rqlstore::pg
