#pragma once

#include <span>

#include "planner/translate.h"

namespace rqlstore::query {

// A query language. Its SQL functions are `name`, `name`_rows and `name`_sql.
struct Language {
  const char* name;
  planner::Translation (*translate)(const planner::Request&, planner::Catalog&);
};

std::span<const Language> languages();
const Language& language_named(std::string_view name);

}  // namespace rqlstore::query
