#include <fmt/core.h>

#include "api/arguments.h"
#include "pg/session.h"
#include "store/read/store_catalog.h"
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
    const auto term = pg::optional_argument(fcinfo, index);
    if (!term || decode(*term).kind != TermKind::kIri) continue;
    const size_t colon = term->find(':');
    // These marks are in nearly every real URI, and in hardly any local name.
    if (colon == std::string_view::npos || term->find_first_of("/:,@#", colon + 1) != std::string_view::npos)
      continue;
    store::StoreCatalog catalog(store, store::StoreCatalog::Inheritance::kAvoided);
    const std::optional<std::string> uri = catalog.namespace_or_standard(term->substr(0, colon));
    if (!uri || term->starts_with(*uri)) continue;
    pg::warning(
        fmt::format("\"{}\" is taken as a whole URI, not as <{}>: only queries and documents have prefixes",
                    utf8::excerpt(*term), utf8::excerpt(*uri + std::string(term->substr(colon + 1)))));
  }
}

}  // namespace rqlstore::api
