#pragma once

#include <string_view>
#include <vector>

#include "store/catalogue/tables.h"

// The indexes that a store's tables must have.
namespace rqlstore::store {

struct Index {
  std::string_view method;
  std::string_view columns;
  std::string_view key_function = {};  // applied to the one column
  std::string_view not_null = {};      // a column whose nulls are left out

  // As pg::index_definitions() gives it, and as CREATE INDEX takes it.
  std::string definition() const;
  std::string sql() const;
  // For messages.
  std::string label() const;
};

// Those that the features call for.
std::vector<Index> indexes_for(Sort sort, uint32_t features);
// Those that rqlstore itself reads, of a table of the catalogue.
std::vector<Index> indexes_for(std::string_view catalogue_table);
// Those of them that the table lacks.
std::vector<Index> missing_indexes(Oid table, std::vector<Index> wanted);

}  // namespace rqlstore::store
