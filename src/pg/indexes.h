#pragma once

#include <initializer_list>
#include <map>
#include <string>

#include "pg/guard.h"

extern "C" {
#include <utils/relcache.h>
}

// Tells indexes by their definitions. A restore or a DBA can change their names and their order, and users
// add indexes of their own.
namespace rqlstore::pg {

// These two run inside call().
// A btree of the whole table that starts with these bigint columns, counted from 0, or null. Given no
// columns, the one on rdf_uri_key().
Relation open_btree(Relation table, std::initializer_list<int> columns);
bool is_on_uri_key(Relation index);
// So do these. A btree that starts with this bigint column and has all rows where that is not null, or null.
Relation open_btree_of_values(Relation table, int column);
// A btree of the whole table that starts with this function of this column, whose result is a bytea, or null.
Relation open_btree_of_bytes(Relation table, Oid function, int column);

// The definitions of the table's valid indexes, such as "btree (object, subject) WHERE object IS NOT NULL"
// and "btree (rdf_text_key(value))". What none of ours could have is written as "?".
std::map<std::string, Oid> index_definitions(Oid table);

}  // namespace rqlstore::pg
