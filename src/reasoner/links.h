#pragma once

#include "reasoner/delta.h"

namespace rqlstore::reasoner {

// The facts that hold by way of the delta's subclass and subproperty links, which must be in the catalogue:
// the pairs that they connect, and the triples that they carry up.
Delta carried_by_links(View& view, const Delta& delta);

}  // namespace rqlstore::reasoner
