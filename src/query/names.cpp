#include "query/names.h"

#include <fmt/format.h>

#include "pg/session.h"
#include "planner/rql/names.h"
#include "planner/rql/views.h"
#include "store/read/store_catalog.h"
#include "types/term_syntax.h"
#include "types/utf8.h"

namespace rqlstore::query {

std::string uri_named(const store::Store& store, std::string_view name, planner::Hierarchy hierarchy) {
  store::StoreCatalog catalog(store, store::StoreCatalog::Inheritance::kAllowed);
  if (name.starts_with('<') || name.find("://") != std::string_view::npos) return parse_uri(name);
  if (const size_t colon = name.find(':'); colon != std::string_view::npos) {
    const std::string_view prefix = name.substr(0, colon);
    if (const auto space = catalog.namespace_or_standard(prefix))
      return *space + std::string(name.substr(colon + 1));
    if (prefix == "urn" || catalog.entry(hierarchy, name)) return parse_uri(name);
    throw Error(sqlstate::kUndefinedObject, fmt::format("unknown prefix \"{}\"", utf8::excerpt(prefix)))
        .with_hint("Give it a meaning with rdf_set_prefix, or write the URI in angle brackets.");
  }
  planner::Schema schema(catalog);
  planner::from_rql::Views views(schema);
  planner::from_rql::Names names(schema, views, nullptr);
  rql::Node node;
  node.kind = rql::Kind::kName;
  node.text = name;
  const planner::Entry* entry = names.find(node, hierarchy);
  if (entry == nullptr) throw names.unknown(node);
  if (entry->hierarchy == hierarchy && !views.definitions().contains(node.text)) return entry->uri;
  throw Error(sqlstate::kDatatypeMismatch, fmt::format("\"{}\" is not {}", utf8::excerpt(name),
                                                       planner::Type::member_of(hierarchy).describe()));
}

std::string_view seemingly_prefixed_name(std::string_view term) {
  const TermView view = decode(term);
  const std::string_view name = view.kind == TermKind::kIri ? view.text : view.datatype;
  const size_t colon = name.find(':');
  // These marks are in nearly every real URI, and in hardly any local name.
  const bool is_whole =
      colon == std::string_view::npos || name.find_first_of("/:,@#", colon + 1) != std::string_view::npos;
  return is_whole ? std::string_view() : name;
}

void warn_if_prefixed(const store::Store& store, std::string_view name) {
  const size_t colon = name.find(':');
  if (colon == std::string_view::npos) return;
  store::StoreCatalog catalog(store, store::StoreCatalog::Inheritance::kAvoided);
  const std::optional<std::string> uri = catalog.namespace_or_standard(name.substr(0, colon));
  if (!uri || name.starts_with(*uri)) return;
  pg::warning(
      fmt::format("\"{}\" is taken as a whole URI, not as <{}>: only queries and documents have prefixes",
                  utf8::excerpt(name), utf8::excerpt(*uri + std::string(name.substr(colon + 1)))));
}

}  // namespace rqlstore::query
