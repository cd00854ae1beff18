#pragma once

#include <span>

#include "executor/batch.h"

extern "C" {
#include <access/relscan.h>
#include <utils/rel.h>
#include <utils/snapshot.h>
}

namespace rqlstore::executor {

// Where the values of a table's columns go, by their position in the table. Null for those that are not
// wanted.
using Targets = std::span<Column* const>;

// Whether read_page() can read the table in this snapshot.
bool has_readable_pages(Relation table, Snapshot snapshot);

// Takes the visible rows of a scan's next page that has any, and returns their number: zero at the end, after
// which the scan starts again. The values point into the page, until the scan moves on.
size_t read_page(TableScanDesc scan, Targets targets);

}  // namespace rqlstore::executor
