// Reads the input as a union's request to a member, all the way to SQL, and as packed records.
#include "planner/federation/request_reader.h"
#include "small_catalog.h"
#include "types/records.h"

using namespace rqlstore;

extern "C" int LLVMFuzzerTestOneInput(const char* data, size_t size) {
  try {
    planner::Request request;
    request.query = {data, size};
    request.parameters["list1"] = {.member_kinds = xsd::kResource, .rough_length = 4};
    fuzz::SmallCatalog catalog(size);
    planner::federation::translate_request(request, catalog);
  } catch (const Error&) {
    // Bad input may only be refused.
  }
  try {
    RecordReader records({data, size});
    while (const Record* record = records.next()) {
      for (const auto& item : *record) check_stored_term(item.value_or(""));
    }
  } catch (const Error&) {
    // Likewise.
  }
  return 0;
}
