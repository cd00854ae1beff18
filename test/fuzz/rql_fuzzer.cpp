// Reads the input as a query and as an update, all the way to SQL.
#include "planner/rql/update.h"
#include "small_catalog.h"

using namespace rqlstore;

extern "C" int LLVMFuzzerTestOneInput(const char* data, size_t size) {
  fuzz::check_translation({data, size}, planner::translate_rql);
  fuzz::check_translation({data, size}, planner::translate_rql_update);
  return 0;
}
