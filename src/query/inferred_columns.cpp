#include "query/inferred_columns.h"

#include <algorithm>
#include <unordered_map>
#include <utility>

#include "pg/commit.h"
#include "query/call_site.h"
#include "query/translations.h"

extern "C" {
#include <catalog/pg_type.h>
#include <nodes/makefuncs.h>
#include <utils/plancache.h>
}

namespace rqlstore::query {
namespace {

// The mark is a hidden column. Its name ends with the catalogue's version, and its value is the OID of
// _store, which is how a statement comes to depend on a table.
constexpr std::string_view kMark = "*rqlstore* ";

std::string mark_for(const store::Store& store) {
  return std::string(kMark) + std::to_string(store.version());
}

}  // namespace

void note_inferred_columns(Query* select, const store::Store& store) {
  const std::string name = mark_for(store);
  const Oid header = store.relid(store::Shape::kStore);
  pg::call([&] {
    Const* table = makeConst(OIDOID, -1, InvalidOid, sizeof header, ObjectIdGetDatum(header), false, true);
    const auto number = static_cast<AttrNumber>(list_length(select->targetList) + 1);
    select->targetList =
        lappend(select->targetList, makeTargetEntry(&table->xpr, number, pstrdup(name.c_str()), true));
  });
}

void renew_functions_if_changed(const Call& call, const std::vector<planner::Column>& columns) {
  constexpr size_t kMostRemembered = 10000;
  static std::unordered_map<size_t, size_t> columns_by_call;
  if (columns_by_call.size() > kMostRemembered) columns_by_call.clear();
  std::string types;
  for (const planner::Column& column : columns) types += static_cast<char>(column.type);
  const std::hash<std::string> hash;
  size_t& known = columns_by_call.try_emplace(hash(call.text), hash(types)).first->second;
  if (std::exchange(known, hash(types)) != hash(types)) pg::call(ResetPlanCache);
}

void confirm_inferred_columns(Query* statement) {
  const auto* mark = statement->targetList == NIL ? nullptr : llast_node(TargetEntry, statement->targetList);
  if (mark == nullptr || !mark->resjunk || mark->resname == nullptr ||
      !std::string_view(mark->resname).starts_with(kMark))
    return;
  statement->targetList = list_delete_last(statement->targetList);

  const CallSite site = CallSite::at(linitial_node(RangeTblEntry, statement->rtable)).value();
  const Call call = site.call(nullptr, nullptr).value();
  const store::Store store = store::Store::open(call.store);
  if (mark->resname == mark_for(store)) return;
  const DeclaredColumns declared = site.declared_columns().value();
  const TranslationPtr translation = translate(call, store, {});
  const auto fits = [](const DeclaredColumn& old, const planner::Column& now) {
    return old.type == sql_type(now.type);
  };
  if (std::equal(declared.begin(), declared.end(), translation->columns.begin(), translation->columns.end(),
                 fits))
    return;
  pg::drop_plans_on(store.relid(store::Shape::kStore));
  throw Error(sqlstate::kFeatureNotSupported, "cached plan must not change result type")
      .with_detail("A change of the store has given the query's columns other types.")
      .with_hint("Send the statement again.");
}

}  // namespace rqlstore::query
