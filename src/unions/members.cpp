#include "unions/members.h"

#include <algorithm>
#include <map>

#include <fmt/format.h>

#include "pg/ddl.h"
#include "pg/extension.h"
#include "pg/guard.h"
#include "pg/memory.h"
#include "pg/sql.h"
#include "store/catalogue/options.h"
#include "store/catalogue/ownership.h"
#include "types/utf8.h"

extern "C" {
#include <catalog/pg_class.h>
#include <catalog/pg_type.h>
#include <foreign/foreign.h>
#include <utils/lsyscache.h>
}

namespace rqlstore::unions {

namespace {

constexpr const char* kAnswersTable = "rdf_member_answers";
constexpr std::string_view kRemote = "remote";

// Runs `body`, and puts the member's name before any error's message.
void naming(const std::string& name, const std::function<void()>& body) {
  try {
    body();
  } catch (const pg::ServerError& error) {
    ErrorData* data = error.data;
    if (data->sqlerrcode != ERRCODE_QUERY_CANCELED)
      data->message = pg::call([&] {
        return MemoryContextStrdup(data->assoc_context,
                                   psprintf("member \"%s\": %s", name.c_str(), data->message));
      });
    throw;
  }
}

// Absent unless there is such a server of postgres_fdw.
std::optional<std::string> server_in(const std::string& name) {
  std::optional<std::string> server;
  pg::execute(R"sql(
      SELECT s.srvname::text FROM pg_foreign_server s JOIN pg_foreign_data_wrapper w ON w.oid = s.srvfdw
      JOIN pg_proc p ON p.oid = w.fdwhandler
      WHERE p.prosrc = 'postgres_fdw_handler' AND starts_with($1, s.srvname || '.') ORDER BY length(s.srvname) LIMIT 1)sql",
              {name}, [&](const pg::Row& row) { server = row.text(0); });
  return server;
}

void create_table(const std::string& table, const std::string& server) {
  const auto create = [&](std::string_view columns, std::string_view schema, std::string_view name) {
    pg::define(
        fmt::format("CREATE FOREIGN TABLE {} ({}) SERVER {} OPTIONS (schema_name {}, table_name '{}', "
                    "async_capable 'true', fetch_size '16', use_remote_estimate 'false', updatable 'false')",
                    table, columns, pg::quote_name(server), pg::quote_text(schema), name));
  };
  // The extension may be in another schema there.
  create("foreign_table_schema pg_catalog.text, foreign_table_name pg_catalog.text", "information_schema",
         "foreign_tables");
  std::optional<std::string> schema;
  pg::execute(fmt::format("SELECT foreign_table_schema FROM {} WHERE foreign_table_name = $1", table),
              {kAnswersTable}, [&](const pg::Row& row) { schema = row.text(0); });
  if (!schema) {
    throw Error(sqlstate::kUndefinedObject,
                fmt::format("server \"{}\" lacks rqlstore, or has a version without unions", server))
        .with_hint("Run CREATE EXTENSION rqlstore or ALTER EXTENSION rqlstore UPDATE in its database.");
  }
  pg::define("DROP FOREIGN TABLE " + table);
  create(
      "member pg_catalog.text, store pg_catalog.text, request pg_catalog.text, inputs pg_catalog.bytea, rows "
      "pg_catalog.bytea",
      *schema, kAnswersTable);
}

std::string server_of(const store::Store& store, size_t number, const std::string& its_store) {
  const Oid table = pg::find_table(store.schema(), store::member_table_name(number));
  if (table != InvalidOid && pg::call([=] { return get_rel_relkind(table); }) == RELKIND_FOREIGN_TABLE)
    return pg::call([=] { return GetForeignServer(GetForeignTable(table)->serverid)->servername; });
  throw Error(sqlstate::kUndefinedObject,
              fmt::format(R"(union "{}" has lost the server of member {}, the store "{}")", store.name(),
                          number, its_store))
      .with_hint("Drop the union with rdf_drop_store, and create it again.");
}

}  // namespace

std::vector<planner::Member> listed_members(const store::Store& store) {
  std::map<size_t, planner::Member> by_number;
  for (const std::string& value : store::values_of(store, store::Option::kMember, pg::kRead)) {
    // The number, "remote" or "local", and the store.
    const size_t first = value.find(' ') + 1;
    const size_t second = value.find(' ', first) + 1;
    const size_t number = std::strtoul(value.c_str(), nullptr, 10);
    planner::Member& member = by_number[number];
    member.name = member.store = value.substr(second);
    member.table = fmt::format("{}.{}", pg::extension().quoted_schema, kAnswersTable);
    if (!std::string_view(value).substr(first).starts_with(kRemote)) continue;
    member.name = fmt::format("{}.{}", server_of(store, number, member.store), member.store);
    member.table = store.table(store::member_table_name(number));
  }
  std::vector<planner::Member> members;
  members.reserve(by_number.size());
  for (auto& [number, member] : by_number) members.push_back(std::move(member));
  return members;
}

void list_members(const store::Store& store, const std::vector<std::string>& names) {
  size_t number = 0;
  for (const std::string& name : names) {
    if (std::ranges::count(names, name) > 1)
      throw Error(sqlstate::kDuplicateObject,
                  fmt::format("member \"{}\" is listed twice", utf8::excerpt(name)));
    const std::optional<std::string> server = server_in(name);
    if (!server && !store::Store::readable_format(name)) {
      throw Error(sqlstate::kUndefinedObject,
                  fmt::format("member \"{}\" is no store that you may read", utf8::excerpt(name)))
          .with_hint("Name a local store, or a server of postgres_fdw and its store as 'server.store'.");
    }
    ++number;
    if (server) naming(name, [&] { create_table(store.table(store::member_table_name(number)), *server); });
    store::add_value(store, store::Option::kMember,
                     fmt::format("{} {} {}", number, server ? kRemote : "local",
                                 name.substr(server ? server->size() + 1 : 0)));
  }
}

void ask(const planner::Member& member, std::string_view request, const std::string& inputs,
         const std::function<void(const Record&)>& on_record) {
  const pg::ScratchMemory memory;
  naming(member.name, [&] {
    pg::query(
        fmt::format("SELECT rows FROM {} WHERE store = $1 AND request = $2 AND inputs = $3", member.table),
        {member.store, request, pg::Argument(BYTEAOID, pg::field(pg::bytes_datum(inputs)))},
        [&](const pg::Row& row) {
          RecordReader records(row.text(0));
          while (const Record* record = records.next()) on_record(*record);
        });
  });
}

}  // namespace rqlstore::unions
