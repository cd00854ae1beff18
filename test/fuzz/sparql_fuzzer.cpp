// Reads the input as a query and as an update, all the way to SQL.
#include "planner/sparql/update.h"
#include "small_catalog.h"

using namespace rqlstore;

extern "C" int LLVMFuzzerTestOneInput(const char* data, size_t size) {
  fuzz::check_translation({data, size}, planner::translate_sparql);
  fuzz::check_translation({data, size}, [](const planner::Request& request, planner::Catalog& catalog) {
    planner::SparqlUpdate update(request);
    update.set_label("b");
    while (update.next(catalog)) {
    }
  });
  return 0;
}
