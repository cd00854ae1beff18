#pragma once

#include <string>

#include "pg/guard.h"

// Settings, identity and messages. After an error the abort undoes the scopes here, so their destructors do
// not.
namespace rqlstore::pg {

// Settings changed through set() last until the end of the scope.
class LocalSettings {
 public:
  LocalSettings();
  ~LocalSettings();
  LocalSettings(const LocalSettings&) = delete;
  LocalSettings& operator=(const LocalSettings&) = delete;

  void set(const char* name, const char* value) const;
  // Moves pg_catalog to the front of search_path, for SQL that names built-in operators and users' functions.
  void prefer_built_ins() const;
  // The same, and no temporary table or type hides another.
  void put_temporary_objects_last() const;
  // For SQL of our own: no time goes to compiling, and no index gives only some of its matches.
  void for_own_sql() const;

 private:
  int level_;
};

// Runs a scope as a table's owner, as ANALYZE and REFRESH MATERIALIZED VIEW do. The owner's index functions
// and triggers then run with the owner's rights, so a caller who lacks those does not choose their
// search_path.
class AsOwner {
 public:
  explicit AsOwner(Oid table);
  ~AsOwner();
  AsOwner(const AsOwner&) = delete;
  AsOwner& operator=(const AsOwner&) = delete;

  const LocalSettings& settings() const { return settings_; }

 private:
  Oid caller_ = InvalidOid;
  int security_context_ = 0;
  LocalSettings settings_;
};

// Makes a scope's reads see all that this transaction has done, and under READ COMMITTED all that is
// committed.
class FreshSnapshot {
 public:
  FreshSnapshot();
  ~FreshSnapshot();
  FreshSnapshot(const FreshSnapshot&) = delete;
  FreshSnapshot& operator=(const FreshSnapshot&) = delete;
};

// Invalid unless the schema exists and the current role may use it.
Oid usable_schema(const std::string& name);
bool may_select(Oid table);
// Whether the current role may update any column of the table, ctid included, and whether it has the rights
// of its owner.
bool may_update(Oid table);
bool may_administer(Oid table);
bool may_execute(Oid function);
// Whether any role has a right on just this column, counted from 0.
bool has_column_grants(Oid table, int column);
// Throws unless the role exists or is "public".
bool is_owned_by(Oid table, const std::string& role);

// Throws in a read-only transaction, and in a parallel worker.
void require_writable();

void notice(const std::string& message, const std::string& hint = {});
void warning(const std::string& message, const std::string& hint = {});

}  // namespace rqlstore::pg
