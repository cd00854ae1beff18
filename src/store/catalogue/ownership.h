#pragma once

#include <string_view>

#include "store/catalogue/store.h"

// What only a store's owner can do.
namespace rqlstore::store {

// `access` is "read" or "write", and replaces what the role had. The role "public" is everyone.
void grant(const Store& store, std::string_view role, std::string_view access);
void revoke(const Store& store, std::string_view role);

// Version 0.1.0 marked a writer by a right to update _store.version, and its dumps still do. This puts
// today's mark in its place. It runs as the owner.
void renew_write_grants(Oid header_table);

// Gives a new table the grants of an existing one.
void copy_privileges(Oid from, Oid to);

// The names of all the store's tables, the catalogue's first.
std::vector<std::string> existing_tables(const Store& store, pg::Access access);
// The same for a writer, as a list in SQL.
std::string list_all_tables(const Store& store);

// Throws unless the current role owns the store.
void require_ownership(const Store& store);

// Drops the store's tables, and its schema if that leaves it empty and the role owns it.
void drop(const Store& store);

// The foreign table of a union's member, counted from 1. A local member has none.
std::string member_table_name(size_t number);

}  // namespace rqlstore::store
