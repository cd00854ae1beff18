#include "query/inferred_columns.h"

#include <algorithm>
#include <unordered_map>
#include <utility>

#include "pg/commit.h"
#include "pg/datum.h"
#include "pg/nodes.h"
#include "query/call_site.h"
#include "query/translations.h"
#include "unions/union.h"

extern "C" {
#include <catalog/pg_collation.h>
#include <catalog/pg_type.h>
#include <nodes/makefuncs.h>
#include <utils/plancache.h>
}

namespace rqlstore::query {
namespace {

// No expression of the user's has this location.
constexpr int kMark = -2;

// The store is written as COALESCE('name', OID of its _store, version), which the planner reduces to the
// name. An OID is how a statement comes to depend on a table. Absent for any other argument.
std::optional<int64_t> noted_version(const CallSite& site) {
  const List* arguments = site.expression->args;
  const auto* store = static_cast<const CoalesceExpr*>(llast(arguments));
  if (!IsA(store, CoalesceExpr) || store->location != kMark) return std::nullopt;
  return DatumGetInt64(castNode(Const, castNode(CoerceViaIO, llast(store->args))->arg)->constvalue);
}

// It runs inside pg::call().
Node* as_text(Oid type, int length, Datum value) {
  auto* text = makeNode(CoerceViaIO);
  text->arg = &makeConst(type, -1, InvalidOid, length, value, false, true)->xpr;
  text->resulttype = TEXTOID;
  text->resultcollid = DEFAULT_COLLATION_OID;
  text->location = -1;
  return pg::as_node(text);
}

void confirm(const CallSite& site, int64_t version) {
  const Call call = site.call(nullptr, nullptr).value();
  const store::Store store = store::Store::open(call.store);
  if (unions::version_of(store) == version) return;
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

}  // namespace

void note_inferred_columns(const CallSite& site, const store::Store& store) {
  List* arguments = site.arguments();
  const Datum name = pg::bytes_datum(store.name());
  const Oid header = store.relid(store::Shape::kStore);
  const int64_t version = unions::version_of(store);
  site.expression->args = pg::call([&] {
    auto* noted = makeNode(CoalesceExpr);
    noted->coalescetype = TEXTOID;
    noted->coalescecollid = DEFAULT_COLLATION_OID;
    noted->args =
        lappend(lappend(lappend(NIL, makeConst(TEXTOID, -1, DEFAULT_COLLATION_OID, -1, name, false, false)),
                        as_text(OIDOID, sizeof(Oid), ObjectIdGetDatum(header))),
                as_text(INT8OID, sizeof(int64), Int64GetDatum(version)));
    noted->location = kMark;
    llast(arguments) = noted;
    return arguments;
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

void confirm_inferred_columns(const std::vector<FoundCall>& calls) {
  for (const FoundCall& found : calls) {
    if (const std::optional<int64_t> version = noted_version(found.site)) confirm(found.site, *version);
  }
}

}  // namespace rqlstore::query
