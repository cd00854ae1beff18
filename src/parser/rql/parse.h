#pragma once

#include <functional>
#include <string_view>

#include "parser/rql/syntax.h"

namespace rqlstore::rql {

// What the parser asks of the store, to tell whether the nodes {a:b} and {:b} are resources or name a class.
struct Knowledge {
  std::function<bool(std::string_view)> is_prefix;
  // Of a class, a property or a view.
  std::function<bool(std::string_view)> is_name;
};

// The root of the result is a kStatement. Throws Error, with its offset in the query.
Tree parse(std::string_view query, const Knowledge& store);
Tree parse_update(std::string_view statement, const Knowledge& store);

}  // namespace rqlstore::rql
