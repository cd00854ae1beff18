#pragma once

#include <cstddef>
#include <cstdint>

// What a document may not exceed. docs/loading.md states these.
namespace rqlstore::read {

// Resources inside one another: brackets and collections, or pairs of XML elements.
inline constexpr size_t kDeepestNesting = 10000;
inline constexpr size_t kLongestTerm = size_t{256} << 20;
// What a parser keeps, chiefly for the levels of nesting.
inline constexpr uint64_t kMostMemory = uint64_t{2} << 30;
// A JSON-LD context: its document, the terms that it defines with those that it names, and their IRIs.
inline constexpr size_t kLongestContext = size_t{16} << 20;
inline constexpr size_t kMostTerms = 500000;
inline constexpr size_t kMostTermBytes = size_t{128} << 20;
// Contexts that name one another, and those named by one load.
inline constexpr size_t kDeepestContexts = 32;
inline constexpr size_t kMostContexts = 1000;
// Archives and compression inside one another.
inline constexpr int kDeepestPacking = 8;
// What entities make of a document: the allowance, and so many times the bytes read.
inline constexpr uint64_t kExpansionAllowance = uint64_t{16} << 20;
inline constexpr uint64_t kExpansionFactor = 100;

}  // namespace rqlstore::read
