#pragma once

#include <optional>
#include <string>

#include "types/term.h"

namespace rqlstore::sparql {

// Bytes that sort terms as ORDER BY does: blank nodes, IRIs, then literals by sort and value.
std::string order_key(const TermView& term);

// Bounds on the number key of any literal that SPARQL takes as equal to this number. They are a float apart,
// since a comparison may round both sides to floats.
std::optional<double> lowest_number_key(const TermView& number);
std::optional<double> highest_number_key(const TermView& number);

}  // namespace rqlstore::sparql
