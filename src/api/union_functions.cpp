#include <algorithm>

#include <fmt/format.h>

#include "pg/datum.h"
#include "pg/extension.h"
#include "pg/guard.h"
#include "pg/memory.h"
#include "pg/result_set.h"
#include "pg/settings.h"
#include "store/catalogue/options.h"
#include "unions/members.h"
#include "unions/union.h"

extern "C" {
#include <catalog/pg_type.h>
#include <funcapi.h>
#include <nodes/supportnodes.h>
}

// Creating shards and unions, and the functions in a union's SQL.
using namespace rqlstore;

namespace {

unions::Union union_argument(FunctionCallInfo fcinfo, int index) {
  const store::Store store = store::Store::open(pg::settings::store_name(fcinfo, index));
  std::optional<unions::Union> whole = unions::find_union(store);
  if (!whole)
    throw Error(sqlstate::kInvalidParameterValue, fmt::format("store \"{}\" is no union", store.name()));
  return std::move(*whole);
}

Datum uri_datum(std::string_view text) {
  check_stored_term(text);
  if (decode(text).is_literal())
    throw Error(sqlstate::kDataException, "a literal has come in the place of a resource");
  return pg::bytes_datum(text);
}

// For each column, whether it is a resource's text and not a term.
std::vector<bool> unpacked_columns(FunctionCallInfo fcinfo) {
  TupleDesc shape = nullptr;
  pg::call([&] { return get_call_result_type(fcinfo, nullptr, &shape); });
  std::vector<bool> are_resources;
  for (int i = 0; shape != nullptr && i < shape->natts; ++i) {
    const Oid type = TupleDescAttr(shape, i)->atttypid;
    if (type != TEXTOID && type != pg::extension().term_type)
      throw Error(sqlstate::kDatatypeMismatch, "the columns of rdf_unpack must be text or rdf_term");
    are_resources.push_back(type == TEXTOID);
  }
  return are_resources;
}

}  // namespace

RQLSTORE_FUNCTION(rdf_create_shard) {
  if (PG_ARGISNULL(1) || PG_ARGISNULL(2))
    throw Error(sqlstate::kNullValueNotAllowed, "shard and shards must not be null");
  const Shard shard = Shard::checked(PG_GETARG_INT32(1), PG_GETARG_INT32(2));
  const store::Store store = store::Store::create(
      pg::settings::store_name(fcinfo, 0), PG_ARGISNULL(3) ? store::kDefaultTableLimit : PG_GETARG_INT32(3));
  store::add_value(store, store::Option::kShard, shard.text());
  PG_RETURN_VOID();
}

RQLSTORE_FUNCTION(rdf_create_union) {
  if (PG_ARGISNULL(1)) throw Error(sqlstate::kNullValueNotAllowed, "members must not be null");
  const std::vector<std::string_view> names = pg::members_of(PG_GETARG_DATUM(1), true);
  unions::create_union(pg::settings::store_name(fcinfo, 0), {names.begin(), names.end()});
  PG_RETURN_VOID();
}

RQLSTORE_FUNCTION(rdf_union_members) {
  pg::ResultSet result(fcinfo);
  for (const planner::Member& member :
       unions::listed_members(store::Store::open(pg::settings::store_name(fcinfo, 0))))
    result.add(std::array{pg::text_field(member.name), pg::field(BoolGetDatum(member.is_remote()))});
  return 0;
}

RQLSTORE_FUNCTION(rdf_shard_of) {
  PG_RETURN_INT32(Shard::of(pg::term_argument(fcinfo, 0).text, Shard::checked(1, PG_GETARG_INT32(1)).count));
}

// The arguments of a request, which are terms, and then its lists of resources. See query/member_answer.h.
RQLSTORE_FUNCTION(rdf_pack) {
  RecordWriter records;
  int arguments = 0;
  int lists = 0;
  for (int i = 0; i < PG_NARGS(); ++i) {
    const Oid type = pg::call([=] { return get_fn_expr_argtype(fcinfo->flinfo, i); });
    if (type == pg::extension().term_type) {
      records.add({std::nullopt, std::to_string(++arguments)});
      records.add({pg::optional_argument(fcinfo, i)});
    } else if (type != TEXTARRAYOID) {
      throw Error(sqlstate::kDatatypeMismatch, "the arguments of rdf_pack must be rdf_term or text[]");
    } else if (++lists; !PG_ARGISNULL(i)) {
      records.add({std::nullopt, fmt::format("list{}", lists)});
      for (const std::string_view uri : pg::members_of(PG_GETARG_DATUM(i))) records.add({uri});
    }
  }
  return pg::bytes_datum(records.take());
}

RQLSTORE_FUNCTION(rdf_unpack) {
  const std::vector<bool> are_resources = unpacked_columns(fcinfo);
  pg::ResultSet result(fcinfo, pg::ResultSet::Columns::kAsCalled);
  RecordReader records(pg::bytes_of(PG_GETARG_DATUM(0)));
  std::vector<NullableDatum> fields(are_resources.size());
  const pg::ScratchMemory memory;
  while (const Record* record = records.next()) {
    pg::check_interrupts();
    if (record->size() != fields.size())
      throw Error(sqlstate::kDataException,
                  "a member has sent another number of columns than it was asked for");
    for (size_t column = 0; column < fields.size(); ++column) {
      const std::optional<std::string_view>& term = (*record)[column];
      if (term && !are_resources[column]) check_stored_term(*term);
      fields[column] =
          !term ? pg::kNull : pg::field(are_resources[column] ? uri_datum(*term) : pg::bytes_datum(*term));
    }
    result.add(fields);
  }
  return 0;
}

// Its second argument is the number of rows to plan for.
RQLSTORE_FUNCTION(rdf_unpack_support) {
  auto* request = reinterpret_cast<SupportRequestRows*>(PG_GETARG_POINTER(0));
  if (!IsA(request, SupportRequestRows) || !IsA(request->node, FuncExpr)) PG_RETURN_POINTER(nullptr);
  const auto* rows = static_cast<const Const*>(llast(castNode(FuncExpr, request->node)->args));
  if (!IsA(rows, Const) || rows->constisnull) PG_RETURN_POINTER(nullptr);
  request->rows = std::max(DatumGetInt32(rows->constvalue), 1);
  PG_RETURN_POINTER(request);
}

RQLSTORE_FUNCTION(rdf_union_uri) {
  const std::string_view text = pg::bytes_of(PG_GETARG_DATUM(0));
  if (text.empty() || static_cast<unsigned char>(text[0]) < ' ') PG_RETURN_NULL();
  return PG_GETARG_DATUM(0);
}

RQLSTORE_FUNCTION(rdf_union_choose) {
  const unions::Union whole = union_argument(fcinfo, 2);
  const auto has = [&](int index) {
    return unions::has_resource(whole, pg::bytes_of(PG_GETARG_DATUM(index)));
  };
  return PG_GETARG_DATUM(!has(0) && has(1) ? 1 : 0);
}

RQLSTORE_FUNCTION(rdf_union_entries) {
  pg::ResultSet result(fcinfo);
  const std::optional<unions::Union> whole =
      unions::find_union(store::Store::open(pg::settings::store_name(fcinfo, 1)));
  if (!whole) return 0;
  const unions::MergedCatalogue& merged = *whole->catalogue;
  const auto uris = [&](const store::IdSet& ids) {
    std::vector<std::string> all;
    for (const Id id : ids) all.push_back(merged.uri_of(id));
    return pg::field(pg::terms_datum(all, TEXTOID));
  };
  const auto flag = [](bool is_set) { return pg::field(BoolGetDatum(is_set)); };
  for (const auto& [id, entry] :
       merged.entries(PG_GETARG_BOOL(0) ? planner::Hierarchy::kClass : planner::Hierarchy::kProperty)) {
    pg::check_interrupts();
    const pg::ScratchMemory memory;
    result.add(std::array{pg::text_field(merged.uri_of(id)),
                          entry.name.empty() ? pg::kNull : pg::text_field(entry.name), flag(entry.builtin),
                          uris(entry.parents), uris(entry.ancestors), pg::field(Int32GetDatum(entry.kinds)),
                          flag(entry.declares != 0), flag(entry.literal_type), flag(entry.is_declared),
                          uris(entry.ends[store::kDomain]), uris(entry.ends[store::kRange])});
  }
  return 0;
}
