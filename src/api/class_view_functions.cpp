// rdf_create_view, and what its views call.
#include <algorithm>

#include <fmt/format.h>

#include "pg/datum.h"
#include "pg/extension.h"
#include "pg/guard.h"
#include "pg/memory.h"
#include "pg/session.h"
#include "pg/settings.h"
#include "query/class_view.h"
#include "store/catalogue/options.h"
#include "types/utf8.h"
#include "types/value.h"

using namespace rqlstore;

namespace {

// By value, and each once.
std::vector<std::string> distinct_terms(Datum array) {
  std::vector<std::pair<std::string, std::string_view>> keyed;
  const std::vector<std::string_view> members = pg::members_of(array);
  if (members.size() <= 1) return {members.begin(), members.end()};
  keyed.reserve(members.size());
  for (const std::string_view member : members) keyed.emplace_back(value::sort_key(decode(member)), member);
  std::sort(keyed.begin(), keyed.end(), [](const auto& left, const auto& right) {
    pg::check_interrupts();
    return left.first != right.first ? left.first < right.first
                                     : compare_terms(decode(left.second), decode(right.second)) < 0;
  });
  std::vector<std::string> terms;
  for (const auto& [key, member] : keyed) {
    if (terms.empty() || compare_terms(decode(terms.back()), decode(member)) != 0) terms.emplace_back(member);
  }
  return terms;
}

}  // namespace

RQLSTORE_FUNCTION(rdf_create_view) {
  query::ClassView view{std::string(pg::required_argument(fcinfo, 0, "name")),
                        std::string(pg::required_argument(fcinfo, 1, "class")), std::nullopt,
                        std::string(pg::optional_argument(fcinfo, 3).value_or(""))};
  if (!PG_ARGISNULL(2)) {
    const std::vector<std::string_view> names = pg::members_of(PG_GETARG_DATUM(2));
    view.properties.emplace(names.begin(), names.end());
  }
  const pg::FreshSnapshot snapshot;
  const store::Store store = store::Store::open(pg::settings::store_name(fcinfo, 4));
  store::require_own_triples(store, "make a class view of", pg::kRead);
  PG_RETURN_OID(query::create_view(view, store));
}

RQLSTORE_FUNCTION(rdf_distinct_terms) {
  return pg::terms_datum(distinct_terms(PG_GETARG_DATUM(0)), pg::extension().term_type);
}

RQLSTORE_FUNCTION(rdf_only_term) {
  const std::vector<std::string> terms = distinct_terms(PG_GETARG_DATUM(0));
  if (terms.empty()) PG_RETURN_NULL();
  if (terms.size() > 1 && !std::exchange(pg::call_site_state<bool>(fcinfo, false), true)) {
    pg::warning(fmt::format("an instance has several values of <{}>, and the view shows only the first",
                            utf8::excerpt(pg::bytes_of(PG_GETARG_DATUM(1)))),
                "Drop the view and call rdf_create_view again, to get an array.");
  }
  return pg::bytes_datum(terms[0]);
}
