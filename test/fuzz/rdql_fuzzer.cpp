#include "small_catalog.h"

extern "C" int LLVMFuzzerTestOneInput(const char* data, size_t size) {
  rqlstore::fuzz::check_translation({data, size}, rqlstore::planner::translate_rdql);
  return 0;
}
