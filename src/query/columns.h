#pragma once

#include <functional>
#include <string>
#include <vector>

#include "pg/guard.h"
#include "planner/translate.h"

namespace rqlstore::query {

// A column of the list that follows rql_rows().
struct DeclaredColumn {
  Oid type;
  int32_t modifier = -1;
  Oid collation = InvalidOid;
};
using DeclaredColumns = std::vector<DeclaredColumn>;

Oid sql_type(planner::ColumnType type);

// As it follows rql_rows(): "x rdf_uri, n text".
std::string column_list(const std::vector<planner::Column>& columns);

// What to ask the planner for, so that a cast gives the declared type.
std::vector<planner::ColumnType> wanted_types(const DeclaredColumns& declared);

// The translation's SQL with its columns cast as declared. If they do not fit, the error gives a list that
// does; `natural` is only called then.
std::string with_declared_columns(const planner::Translation& translation, const DeclaredColumns& declared,
                                  const std::function<std::vector<planner::Column>()>& natural);

}  // namespace rqlstore::query
