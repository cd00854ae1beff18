#pragma once

#include <cstddef>

// What a query may ask for, in any language. docs/rql.md states these to users.
namespace rqlstore::limits {

inline constexpr size_t kQueryBytes = size_t{1} << 20;
inline constexpr int kNesting = 256;      // the height of a syntax tree, which bounds all recursion
inline constexpr size_t kJoins = 128;     // steps that one `from` clause joins
inline constexpr size_t kTables = 10000;  // tables and subqueries in the whole SQL statement
inline constexpr size_t kColumns = 800;   // a value may take two of PostgreSQL's 1,664
inline constexpr size_t kSqlBytes = size_t{32} << 20;

}  // namespace rqlstore::limits
