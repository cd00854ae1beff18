#pragma once

#include "shacl/plan.h"
#include "store/write/journal.h"

namespace rqlstore::shacl {

// From the commit of this transaction on, none may leave a violation of the graph's shapes. Without a graph,
// ends that. The store must be open for writing.
void enforce(const store::Store& store, const std::optional<GraphName>& shapes);

// A store::CommitCheck.
void check_commit(Oid header_table, const store::Journal& journal);

}  // namespace rqlstore::shacl
