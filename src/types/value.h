#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "types/term.h"

// Terms by value, as queries compare and sort them.
namespace rqlstore::value {

// Gives `datatype` to a literal that has none, if it is one whose values we can read.
TermView assume_datatype(const TermView& term, std::string_view datatype);

// A number in a form that numeric reads exactly. Absent for NaN, and for what is no number or too long.
std::optional<std::string> decimal_text(const TermView& term);

// Negative, zero or positive; absent if the two cannot be read as values of one sort. A literal without a
// datatype is read as the other's sort, and two of them as strings. Resources go by their URIs.
std::optional<int> compare(const TermView& left, const TermView& right);

// Whether `left symbol right` holds, for =, !=, <, <=, > and >=. Throws for any other symbol.
bool compares(const TermView& left, std::string_view symbol, const TermView& right);

// Bytes that sort resources first, then numbers, dates, times, booleans and strings, each by value.
std::string sort_key(const TermView& term);

// The n of rdf:_n.
std::optional<int64_t> member_number(std::string_view property);

}  // namespace rqlstore::value
