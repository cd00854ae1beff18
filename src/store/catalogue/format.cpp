#include <fmt/core.h>

#include <array>

#include "pg/extension.h"
#include "store/catalogue/format.h"

extern "C" {
#include <catalog/pg_type.h>
}

namespace rqlstore::store {
namespace {

// Statistics are off where no query uses them, since sorting long texts is most of the cost of ANALYZE.
// A class's row changes with its first instance, and room beside it spares the indexes.
// Tables without a primary key name their replica identity so that they can be published.
constexpr const char* kCreationSql = R"sql(
CREATE TABLE {0}._store (
    format integer NOT NULL, table_limit integer NOT NULL, version bigint NOT NULL, inference text NOT NULL);
ALTER TABLE {0}._store REPLICA IDENTITY FULL;
CREATE SEQUENCE {0}._ids OWNED BY {0}._store.version;

CREATE TABLE {0}._resources (id bigint PRIMARY KEY, uri {1}.rdf_uri NOT NULL, outline bytea);
ALTER TABLE {0}._resources ALTER uri SET STATISTICS 0, ALTER outline SET STATISTICS 0;
CREATE INDEX ON {0}._resources ({1}.rdf_uri_key(uri));

CREATE TABLE {0}._classes (
    id bigint PRIMARY KEY, name text COLLATE "C", builtin boolean NOT NULL,
    parents bigint[] NOT NULL, ancestors bigint[] NOT NULL, home bigint NOT NULL, copies bigint[] NOT NULL,
    kinds integer NOT NULL, meta boolean NOT NULL, literal_type boolean NOT NULL, declares integer NOT NULL)
    WITH (fillfactor = 50);
CREATE INDEX ON {0}._classes (name);
CREATE INDEX ON {0}._classes USING gin (parents);
CREATE INDEX ON {0}._classes USING gin (ancestors);

CREATE TABLE {0}._properties (
    id bigint PRIMARY KEY, name text COLLATE "C", builtin boolean NOT NULL,
    parents bigint[] NOT NULL, ancestors bigint[] NOT NULL, home bigint NOT NULL, copies bigint[] NOT NULL,
    kinds integer NOT NULL, stated_domains bigint[] NOT NULL, stated_ranges bigint[] NOT NULL,
    domains bigint[] NOT NULL, ranges bigint[] NOT NULL);
CREATE INDEX ON {0}._properties (name);
CREATE INDEX ON {0}._properties USING gin (parents);
CREATE INDEX ON {0}._properties USING gin (ancestors);

CREATE TABLE {0}._tables (
    number bigint PRIMARY KEY, name text NOT NULL, is_class boolean NOT NULL, owner bigint,
    parents bigint[] NOT NULL, features integer NOT NULL);

CREATE TABLE {0}._namespaces (prefix text COLLATE "C" PRIMARY KEY, uri text NOT NULL);
CREATE TABLE {0}._graphs (id bigint PRIMARY KEY);
CREATE TABLE {0}._views (name text COLLATE "C" PRIMARY KEY, query text NOT NULL);
CREATE TABLE {0}._rules (name text COLLATE "C" PRIMARY KEY, rule text NOT NULL);
CREATE TABLE {0}._imports (uri text COLLATE "C" PRIMARY KEY, path text NOT NULL);

CREATE TABLE {0}._instances (id bigint, class bigint, uri {1}.rdf_uri, graphs bigint[], origin "char");
ALTER TABLE {0}._instances ALTER uri SET STATISTICS 0, REPLICA IDENTITY FULL;
CREATE TABLE {0}._statements (
    subject bigint, property bigint, object bigint, value {1}.rdf_literal, graphs bigint[], origin "char");
ALTER TABLE {0}._statements ALTER value SET STATISTICS 0, REPLICA IDENTITY FULL;
)sql";

}  // namespace

const char* table_name(Shape shape) {
  constexpr std::array kNames = {"_store",      "_resources", "_tables",     "_classes",
                                 "_properties", "_instances", "_statements", "_rules"};
  return kNames.at(static_cast<size_t>(shape));
}

pg::Table open_table(Oid relid, Shape shape, pg::Access access) {
  constexpr Oid kId = INT8OID;
  constexpr Oid kIds = INT8ARRAYOID;
  const auto open = [&](std::initializer_list<Oid> types) { return pg::Table(relid, access, types); };
  switch (shape) {
    case Shape::kStore:
      return open({INT4OID, INT4OID, INT8OID, TEXTOID});
    case Shape::kResources:
      return open({kId, pg::extension().uri_type, BYTEAOID});
    case Shape::kTables:
      return open({INT8OID, TEXTOID, BOOLOID, kId, kIds, INT4OID});
    case Shape::kClasses:
      return open({kId, TEXTOID, BOOLOID, kIds, kIds, INT8OID, kIds, INT4OID, BOOLOID, BOOLOID, INT4OID});
    case Shape::kProperties:
      return open({kId, TEXTOID, BOOLOID, kIds, kIds, INT8OID, kIds, INT4OID, kIds, kIds, kIds, kIds});
    case Shape::kRules:
      return open({TEXTOID, TEXTOID});
    case Shape::kInstances:
      return open({kId, kId, pg::extension().uri_type, kIds, CHAROID});
    default:
      return open({kId, kId, kId, pg::extension().literal_type, kIds, CHAROID});
  }
}

std::string creation_sql(const std::string& quoted_schema) {
  return fmt::format(kCreationSql, quoted_schema, pg::extension().quoted_schema);
}

std::string first_rows_sql(const std::string& quoted_schema, int32_t table_limit) {
  return fmt::format(R"sql(
INSERT INTO {0}._store VALUES ({1}, {2}, 0, '{3}');
INSERT INTO {0}._tables VALUES (1, '_instances', true, NULL, '{{}}', 0), (2, '_statements', false, NULL, '{{}}', 0);
)sql",
                     quoted_schema, kFormat, table_limit, kDefaultInference);
}

std::vector<const char*> catalogue_tables() {
  return {"_store",      "_resources", "_classes", "_properties", "_tables",
          "_namespaces", "_graphs",    "_views",   "_rules",      "_imports"};
}

}  // namespace rqlstore::store
