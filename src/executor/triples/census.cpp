#include "executor/triples/census.h"

#include <algorithm>
#include <cmath>

#include "pg/estimates.h"
#include "pg/guard.h"
#include "pg/session.h"
#include "store/catalogue/version_cache.h"
#include "store/read/directory.h"
#include "store/read/remembering_catalog.h"

extern "C" {
#include <utils/lsyscache.h>
}

namespace rqlstore::executor {

namespace {

using store::Sort;

// A few classes or properties have most of the others below them, and those are the ones that queries ask
// for.
TripleCensus census_of_links(store::Directory& directory, Sort sort) {
  constexpr double kAncestors = 3;
  const double members =
      std::max(pg::estimated_rows(directory.store().relid(store::entries_shape(sort))), 10.0);
  return {.rows = members * kAncestors,
          .subjects = members,
          .objects = std::sqrt(members),
          .tables_with_objects = 1};
}

TripleCensus census_of_class(store::Directory& directory, const planner::TripleScan& what) {
  store::RememberingCatalog catalog(directory.store(), store::StoreCatalog::Inheritance::kAllowed);
  const auto entry = catalog.entry(planner::Hierarchy::kClass, what.label);
  const double rows = std::max(entry ? catalog.extent(*entry, !what.implied).rows : 0, 1.0);
  return {.rows = rows, .subjects = rows};
}

TripleCensus take_census(store::Directory& directory, const planner::TripleScan& what) {
  for (const Sort sort : {Sort::kClass, Sort::kProperty}) {
    if (what.statements && what.label != 0 && what.label == directory.link_property(sort))
      return census_of_links(directory, sort);
  }
  TripleCensus census;
  for (const auto& [number, table] : directory.tables()) {
    const bool is_of_classes = table.sort == Sort::kClass;
    if ((table.features & store::kRows) == 0 || !(is_of_classes ? what.types : what.statements)) continue;
    const Oid relid = store::relid_of(directory.store().schema(), table);
    const auto distinct = [relid](int column) { return pg::estimated_distinct_values(relid, column); };
    const size_t depth =
        what.implied && table.owner != 0 ? directory.label(table.sort, table.owner)->ancestors.size() : 1;
    census.rows += std::max(pg::estimated_rows(relid), 1.0) * static_cast<double>(depth);
    if (is_of_classes) {
      census.objects += std::max(distinct(store::InstanceColumn::kClass), 1.0);
      continue;
    }
    census.properties += std::max(distinct(store::StatementColumn::kProperty), 1.0);
    census.objects += distinct(store::StatementColumn::kObject);
    census.values += pg::estimated_distinct_keys(relid);
    census.tables_with_objects += (table.features & store::kResourceObjects) != 0 ? 1 : 0;
    census.tables_with_values += (table.features & store::kLiterals) != 0 ? 1 : 0;
  }
  census.subjects =
      std::clamp(pg::estimated_rows(directory.store().relid(store::Shape::kResources)), 1.0, census.rows);
  census.objects = std::min(census.objects, census.subjects);
  return census;
}

}  // namespace

TripleCensus census_of(Oid statements_table, const planner::TripleScan& what) {
  const pg::FreshSnapshot snapshot;
  store::Directory directory(
      store::Store::open(pg::call([=] { return get_namespace_name(get_rel_namespace(statements_table)); })));
  if (what.label != 0 && !what.statements) return census_of_class(directory, what);
  const auto known = store::of_version<std::map<std::string, TripleCensus>>(directory.store());
  if (!known->contains(what.name())) known->emplace(what.name(), take_census(directory, what));
  return known->at(what.name());
}

}  // namespace rqlstore::executor
