#include <fmt/core.h>

#include "api/arguments.h"
#include "query/names.h"
#include "types/term_syntax.h"
#include "types/utf8.h"

namespace rqlstore::api {

std::optional<std::string_view> resource_argument(FunctionCallInfo fcinfo, int index, const char* name) {
  const auto term = pg::optional_argument(fcinfo, index);
  if (!term || !decode(*term).is_literal()) return term;
  throw Error(sqlstate::kInvalidParameterValue,
              fmt::format("the {} must be a resource, not the literal {}", name, excerpt(decode(*term))));
}

std::optional<std::string> graph_argument(FunctionCallInfo fcinfo, int index) {
  const auto text = pg::optional_argument(fcinfo, index);
  if (!text) return std::nullopt;
  return text->empty() ? "" : parse_uri(*text);
}

void warn_of_prefixed_names(FunctionCallInfo fcinfo, const store::Store& store) {
  for (int index = 0; index < 3; ++index) {
    if (const auto term = pg::optional_argument(fcinfo, index))
      query::warn_if_prefixed(store, query::seemingly_prefixed_name(*term));
  }
}

}  // namespace rqlstore::api
