#include <fmt/core.h>

#include "pg/ddl.h"
#include "pg/locks.h"
#include "pg/session.h"
#include "store/catalogue/blank.h"
#include "store/catalogue/ownership.h"
#include "store/catalogue/publications.h"
#include "store/catalogue/store.h"
#include "types/utf8.h"

extern "C" {
#include <access/xact.h>
#include <catalog/namespace.h>
#include <catalog/pg_type.h>
#include <tcop/utility.h>
#include <utils/fmgrprotos.h>
#include <utils/inval.h>
#include <utils/snapmgr.h>
}

namespace rqlstore::store {
namespace {

bool is_valid_name(std::string_view name) {
  return !name.empty() && name.size() < NAMEDATALEN && !name.starts_with("pg_");
}

void check_name(std::string_view name) {
  if (is_valid_name(name)) return;
  throw Error(sqlstate::kInvalidParameterValue, fmt::format("invalid store name \"{}\"", utf8::excerpt(name)))
      .with_detail(R"(A store is a schema: its name has 1 to 63 bytes and does not start with "pg_".)");
}

void check_table_limit(int32_t limit) {
  if (limit >= 0 && limit <= kLargestTableLimit) return;
  throw Error(sqlstate::kInvalidParameterValue,
              fmt::format("table_limit must be between 0 and {}, not {}", kLargestTableLimit, limit));
}

// PostgreSQL's own refusal would name a schema or table, and not the remedy.
void refuse_if_hidden(const std::string& name) {
  const Oid schema = pg::call([&] { return get_namespace_oid(name.c_str(), true); });
  const Oid header = pg::find_table(schema, table_name(Shape::kStore));
  if (header == InvalidOid || (pg::usable_schema(name) != InvalidOid && pg::may_select(header))) return;
  // It may have been dropped meanwhile.
  if (pg::find_table(schema, table_name(Shape::kStore)) != header) return;
  throw Error(sqlstate::kInsufficientPrivilege, fmt::format("permission denied for store \"{}\"", name))
      .with_hint("Its owner can give access with rdf_grant(role, 'read') or rdf_grant(role, 'write').");
}

// A newer format may have changed everything but the first column.
pg::Table open_header(Oid header_table, pg::Access access, const std::string& name) {
  std::exception_ptr misfit;
  try {
    return open_table(header_table, Shape::kStore, access);
  } catch (const Error&) {
    misfit = std::current_exception();
  }
  Store::check_format(pg::first_integer(header_table, kFormat), name);
  std::rethrow_exception(misfit);
}

// A write creates its store, so a misspelled name ends here.
void create_schema(std::string_view name) {
  if (pg::execute("SELECT WHERE has_database_privilege(current_database(), 'CREATE')", {}) == 0) {
    throw Error(sqlstate::kInsufficientPrivilege,
                fmt::format("permission denied to create store \"{}\"", name))
        .with_detail("There is no such store, and to create one needs CREATE on the database.");
  }
  pg::define("CREATE SCHEMA " + pg::quote_name(name));
}

}  // namespace

void Store::check_format(std::optional<int32_t> format, const std::string& name) {
  if (!format || format == kFormat) return;
  throw Error(
      sqlstate::kFeatureNotSupported,
      fmt::format("store \"{}\" has format {}, and this rqlstore reads format {}", name, *format, kFormat))
      .with_hint("Install a newer rqlstore, and run ALTER EXTENSION rqlstore UPDATE.");
}

Error Store::no_such_store(std::string_view name) {
  return Error(sqlstate::kInvalidSchemaName, fmt::format("store \"{}\" does not exist", name))
      .with_hint("The first load creates a store. The view rdf_stores lists those that exist.");
}

std::optional<Store> Store::locate(std::string_view name) {
  check_name(name);
  Store store;
  store.name_ = name;
  refuse_if_hidden(store.name_);
  // Also checks the USAGE privilege.
  store.schema_ = pg::call([&] { return LookupExplicitNamespace(store.name_.c_str(), true); });
  if (store.schema_ == InvalidOid) return std::nullopt;
  store.header_table_ = pg::lock_table_named(store.schema_, table_name(Shape::kStore));
  if (store.header_table_ == InvalidOid) return std::nullopt;
  store.quoted_schema_ = pg::quote_name(name);
  pg::require_select(store.header_table_);
  return store;
}

bool Store::read_header(pg::Access access) {
  const pg::Table table = open_header(header_table_, access, name_);
  pg::Scan scan(table);
  const pg::Row* row = scan.next();
  if (row == nullptr) {
    table_limit_ = kDefaultTableLimit;
    version_ = kBlankVersion;
    inference_ = kDefaultInference;
    return header_of(*this) == Header::kBlank;
  }
  check_format(row->integer(StoreColumn::kFormat), name_);
  table_limit_ = row->integer(StoreColumn::kTableLimit);
  version_ = row->bigint(StoreColumn::kVersion);
  inference_ = row->text(StoreColumn::kInference);
  return true;
}

std::optional<Store> Store::find(std::string_view name) {
  std::optional<Store> store = locate(name);
  return store && store->read_header(pg::kRead) ? store : std::nullopt;
}

std::optional<int32_t> Store::readable_format(std::string_view name) {
  if (!is_valid_name(name)) return std::nullopt;
  const Oid schema = pg::usable_schema(std::string(name));
  const Oid header = pg::find_table(schema, table_name(Shape::kStore));
  if (header == InvalidOid || pg::find_table(schema, "_ids") == InvalidOid || !pg::may_select(header) ||
      pg::lock_table_named(schema, table_name(Shape::kStore)) != header) {
    return std::nullopt;
  }
  return pg::first_integer(header, kFormat);
}

Store Store::open(std::string_view name) {
  if (auto store = find(name)) return std::move(*store);
  if (const auto store = locate(name); store && header_of(*store) == Header::kLost) throw lost_header(*store);
  throw no_such_store(name);
}

// Looks before it locks, since a writer of an existing store may be what the name's holder is waiting for.
bool Store::reserve_name(std::string_view name) {
  if (locate(name)) return false;
  pg::lock_name(name);
  return !locate(name);
}

Store Store::create(std::string_view name, int32_t table_limit) {
  pg::require_writable();
  check_name(name);
  check_table_limit(table_limit);
  if (!reserve_name(name)) {
    if (const auto existing = find(name); !existing || !existing->is_blank())
      throw Error(sqlstate::kDuplicateObject, fmt::format("store \"{}\" already exists", name));
    Store store = open_for_writing(name);
    require_ownership(store);
    store.set_table_limit(table_limit);
    return store;
  }
  const std::string schema(name);
  if (pg::call([&] { return get_namespace_oid(schema.c_str(), true); }) == InvalidOid) create_schema(name);
  pg::define(creation_sql(pg::quote_name(name)) + first_rows_sql(pg::quote_name(name), table_limit));
  Store store = open_for_writing(name);
  store.is_new_ = true;
  const std::vector<const char*> tables = catalogue_tables();
  warn_of_publications(store, {tables.begin(), tables.end()});
  return store;
}

Store Store::open_or_create(std::string_view name) {
  for (;;) {
    if (auto store = find_for_writing(name)) return std::move(*store);
    if (reserve_name(name)) return create(name, kDefaultTableLimit);
  }
}

void Store::set_table_limit(int32_t limit) {
  check_table_limit(limit);
  pg::execute(fmt::format("UPDATE {} SET table_limit = $1", table(Shape::kStore)), {limit});
  table_limit_ = limit;
}

std::string Store::table(std::string_view name) const { return quoted_schema_ + "." + pg::quote_name(name); }

Oid Store::relid(Shape shape) const {
  const Oid found = shape == Shape::kStore ? header_table_ : pg::find_table(schema_, table_name(shape));
  if (found != InvalidOid) return found;
  throw Error(sqlstate::kDataCorrupted,
              fmt::format("store \"{}\" has lost its table {}", name_, table_name(shape)));
}

Id Store::take_ids(int64_t count) const {
  // nextval() would change what lastval() tells the application. The latch makes these two steps one.
  const Oid sequence = pg::find_table(schema_, "_ids");
  const pg::Latch latch(sequence, 0);
  Id first = 0;
  pg::call([&] {
    LOCAL_FCINFO(last_value, 1);
    InitFunctionCallInfoData(*last_value, nullptr, 1, InvalidOid, nullptr, nullptr);
    last_value->args[0] = pg::field(sequence);
    const Datum last = pg_sequence_last_value(last_value);
    if (!last_value->isnull) first = DatumGetInt64(last) + 1;
  });
  if (first == 0)
    pg::execute("SELECT last_value FROM " + table("_ids"), {},
                [&](const pg::Row& row) { first = row.bigint(0); });
  pg::call([&] { DirectFunctionCall2(setval_oid, sequence, Int64GetDatum(first + count - 1)); });
  return first;
}

void Store::announce_catalogue_change() const {
  pg::execute(fmt::format("UPDATE {} SET version = $1", table(Shape::kStore)), {take_ids(1)});
  pg::call([this] {
    CacheInvalidateRelcacheByRelid(header_table_);
    CommandCounterIncrement();
  });
}

bool is_at_version(Oid header_table, int64_t version, Snapshot snapshot) {
  const pg::Table table = open_table(header_table, Shape::kStore, pg::kRead);
  for (Snapshot view : {snapshot, SnapshotSelf}) {
    pg::Scan scan(table, view);
    const pg::Row* row = scan.next();
    if ((row == nullptr ? Store::kBlankVersion : row->bigint(StoreColumn::kVersion)) != version) return false;
    if (row != nullptr && scan.is_latest()) break;
  }
  return true;
}

}  // namespace rqlstore::store
