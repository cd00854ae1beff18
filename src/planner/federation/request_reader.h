#pragma once

#include "planner/translate.h"

namespace rqlstore::planner::federation {

// The query is what a union asks of this store: see request_writer.h. Its parameters are "1", "2", ... and
// "list1", "list2", ...
Translation translate_request(const Request& request, Catalog& catalog);

}  // namespace rqlstore::planner::federation
