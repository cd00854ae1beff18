#pragma once

#include "pg/postgres.h"

extern "C" {
#include <nodes/extensible.h>
}

namespace rqlstore::executor {

// A node that passes on the rows of its left tree, if they meet its conditions. PostgreSQL keeps one plan for
// each subquery, so it takes a node of ours to offer a second.
const CustomScanMethods* probe_node_methods();

void register_probe_node();

}  // namespace rqlstore::executor
