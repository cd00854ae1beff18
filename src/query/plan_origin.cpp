#include "query/plan_origin.h"

#include "pg/commit.h"
#include "pg/ddl.h"
#include "pg/nodes.h"
#include "store/catalogue/store.h"
#include "unions/union.h"

extern "C" {
#include <catalog/pg_type.h>
#include <nodes/makefuncs.h>
}

namespace rqlstore::query {
namespace {

// A plan has no field for an extension's use. It is copied with its range table, where an entry that no node
// reads does no harm. Ours is a VALUES list: the statement, the cursor options, the constants, then each
// store and version.
constexpr const char* kEntryName = "*rqlstore*";

List* with_number(List* list, int64_t number) {
  return lappend(list, makeConst(INT8OID, -1, InvalidOid, sizeof number, Int64GetDatum(number), false, true));
}

int64_t number_at(const List* list, int position) {
  return DatumGetInt64(list_nth_node(Const, list, position)->constvalue);
}

bool is_current(const StoreVersion& store, Snapshot snapshot) {
  if (store.version >= store::Store::kBlankVersion)
    return store::is_at_version(store.header_table, store.version, snapshot);
  return unions::version_of(store::Store::open(pg::schema_name_of(store.header_table))) == store.version;
}

// Other extensions may add entries after ours.
const List* recorded_values(const PlannedStmt& plan) {
  for (const auto* entry : pg::items<RangeTblEntry>(plan.rtable)) {
    // The planner empties the lists of the user's own VALUES.
    if (entry->rtekind == RTE_VALUES && entry->values_lists != NIL &&
        strcmp(entry->eref->aliasname, kEntryName) == 0) {
      return entry->values_lists;
    }
  }
  return NIL;
}

}  // namespace

void record_origin(PlannedStmt& plan, const PlanOrigin& origin) {
  pg::call([&] {
    auto* entry = makeNode(RangeTblEntry);
    entry->rtekind = RTE_VALUES;
    entry->eref = makeAlias(kEntryName, NIL);
    entry->values_lists =
        lappend(with_number(lappend(NIL, origin.statement), origin.cursor_options), origin.constants);
    for (const StoreVersion& store : origin.stores) {
      entry->values_lists = with_number(with_number(entry->values_lists, store.header_table), store.version);
    }
    plan.rtable = lappend(plan.rtable, entry);
  });
}

std::optional<PlanOrigin> origin_if_outdated(const PlannedStmt& plan, Snapshot snapshot) {
  const List* values = recorded_values(plan);
  for (int i = 3; i < list_length(values); i += 2) {
    if (is_current({static_cast<Oid>(number_at(values, i)), number_at(values, i + 1)}, snapshot)) continue;
    pg::drop_plans_on(static_cast<Oid>(number_at(values, i)));
    return PlanOrigin{linitial_node(Query, values), static_cast<int>(number_at(values, 1)), NIL, {}};
  }
  return std::nullopt;
}

const List* recorded_constants(const PlannedStmt& plan) {
  const List* values = recorded_values(plan);
  return values == NIL ? NIL : static_cast<const List*>(lthird(values));
}

}  // namespace rqlstore::query
