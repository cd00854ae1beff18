#pragma once

#include <string>
#include <vector>

#include "pg/guard.h"

// Changes to tables that neither wait for readers nor make them wait. Their SQL forms would, and would also
// refuse a table that the calling statement is reading. The caller owns the tables and keeps other writers
// out.
namespace rqlstore::pg {

// ALTER TABLE child INHERIT parent, and NO INHERIT.
void add_parent(Oid child, Oid parent);
void remove_parent(Oid child, Oid parent);

// CREATE TABLE name () INHERITS (parent).
void create_child(const std::string& name, Oid schema, Oid parent);
// CREATE INDEX ON table, followed by `definition`. Returns false if a concurrent index build is in the way.
bool create_index(Oid table, const std::string& definition);

// Whether a view, or anything else but a child table, depends on the table, or a user has given it a unique
// index or a trigger.
bool has_dependents(Oid table);
// Drops the table unless a view or a transaction, the calling statement included, is using it.
bool drop_if_unused(Oid table);

// Invalid if there is none.
Oid find_table(Oid schema, const std::string& name);
// Whether a table or a type has this name.
bool is_name_taken(Oid schema, const std::string& name);
std::string qualified_name(Oid table);
std::string schema_name_of(Oid table);

// The tables that inherit from it, at any depth.
std::vector<Oid> descendants_of(Oid table);

}  // namespace rqlstore::pg
