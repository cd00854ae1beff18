#pragma once

#include "store/catalogue/format.h"
#include "store/catalogue/id_set.h"
#include "types/xsd.h"

// What a row of a class or property table says about itself.
namespace rqlstore::store {

// Zero for an asserted triple. Both families of tables end with the origin.
inline char origin_of(const pg::Row& row) {
  const NullableDatum& origin = row.fields().back();
  return origin.isnull ? '\0' : DatumGetChar(origin.value);
}

inline bool is_copy(const pg::Row& row) { return origin_of(row) == kCopy; }

// The graphs that assert the row's triple. They stand just before the origin.
inline IdSet graphs_in(const pg::Row& row) {
  if (origin_of(row) != '\0') return {};
  const size_t graphs = row.fields().size() - 2;
  return row.is_null(graphs) ? IdSet{kUnnamedGraph} : row.ids(graphs);
}

// The bit that the row sets in the kinds of its class or property.
inline uint32_t kind_of_row(Sort sort, const pg::Row& row) {
  if (sort == Sort::kClass || row.is_null(StatementColumn::kValue)) return xsd::kResource;
  return xsd::kind_of(pg::Detoasted(row.datum(StatementColumn::kValue)).term());
}

}  // namespace rqlstore::store
