#pragma once

#include "pg/postgres.h"

extern "C" {
#include <nodes/pathnodes.h>
}

namespace rqlstore::query {

// Notes, for as long as it lives, which of the planner's estimates rest on these values of a statement's
// parameters.
class SelectivityRecorder {
 public:
  SelectivityRecorder(ParamListInfo values, MemoryContext memory);
  ~SelectivityRecorder();
  SelectivityRecorder(const SelectivityRecorder&) = delete;
  SelectivityRecorder& operator=(const SelectivityRecorder&) = delete;

  // They lie in the given memory.
  const List* estimates() const { return estimates_; }

 private:
  static void after_paths(PlannerInfo* root, RelOptInfo* table, Index number, RangeTblEntry* entry);

  SelectivityRecorder* outer_;
  ParamListInfo values_;
  MemoryContext memory_;
  List* estimates_ = NIL;
};

// Whether other values would select about as many rows of each table, so that the same plan suits them.
bool estimates_hold(const List* estimates, ParamListInfo values);

}  // namespace rqlstore::query
