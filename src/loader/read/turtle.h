#pragma once

#include "loader/read/document.h"
#include "loader/read/stream.h"

namespace rqlstore::read {

// Reads Turtle, TriG, Notation3, N-Triples or N-Quads.
void read_turtle_family(Format format, Stream& text, Document& document);

}  // namespace rqlstore::read
