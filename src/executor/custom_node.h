#pragma once

#include <algorithm>

#include "pg/postgres.h"

extern "C" {
#include <nodes/extensible.h>
}

namespace rqlstore::executor {

// What one kind of our plan nodes does. PostgreSQL calls these, and may jump out of them.
struct NodeBehaviour {
  const char* name;
  void (*begin)(CustomScanState*, EState*, int);
  TupleTableSlot* (*next_row)(CustomScanState*);
  void (*rescan)(CustomScanState*);
  void (*end)(CustomScanState*);
  void (*explain)(CustomScanState*, List*, ExplainState*);
};

// A zeroed `State`, which starts with a CustomScanState. Each type has one behaviour.
template <typename State>
Node* new_node_state(const NodeBehaviour& behaviour) {
  static CustomExecMethods methods;
  methods.CustomName = behaviour.name;
  methods.BeginCustomScan = behaviour.begin;
  methods.ExecCustomScan = behaviour.next_row;
  methods.ReScanCustomScan = behaviour.rescan;
  methods.EndCustomScan = behaviour.end;
  methods.ExplainCustomScan = behaviour.explain;
  auto* state = static_cast<CustomScanState*>(palloc0(sizeof(State)));
  NodeSetTag(state, T_CustomScanState);
  state->methods = &methods;
  return reinterpret_cast<Node*>(state);
}

// Puts a row of the node below, if there is one, into a virtual slot.
inline TupleTableSlot* pass_on(TupleTableSlot* row, TupleTableSlot* slot) {
  ExecClearTuple(slot);
  if (TupIsNull(row)) return slot;
  slot_getallattrs(row);
  std::copy_n(row->tts_values, row->tts_nvalid, slot->tts_values);
  std::copy_n(row->tts_isnull, row->tts_nvalid, slot->tts_isnull);
  return ExecStoreVirtualTuple(slot);
}

}  // namespace rqlstore::executor
