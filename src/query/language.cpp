#include "query/language.h"

#include "planner/federation/request_reader.h"
#include "planner/quads.h"
#include "types/error.h"

namespace rqlstore::query {
namespace {

constexpr Language kLanguages[] = {
    {"rql", planner::translate_rql},
    {"sparql", planner::translate_sparql},
    {"rdql", planner::translate_rdql},
    {"rdql_matches", planner::translate_rdql_matches},
    {"rdf_class", planner::translate_class_table},
    {"rdf_quads", planner::translate_quads},
    {"rdf_request", planner::federation::translate_request},
};

}  // namespace

std::span<const Language> languages() { return kLanguages; }

const Language& language_named(std::string_view name) {
  for (const Language& language : kLanguages) {
    if (name == language.name) return language;
  }
  throw Error(sqlstate::kInternalError, "no query language is called " + std::string(name));
}

}  // namespace rqlstore::query
