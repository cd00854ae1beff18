#pragma once

#include <functional>
#include <string>
#include <vector>

#include "planner/members.h"
#include "store/catalogue/store.h"
#include "types/records.h"

// The members of a union, and the way to them: a foreign table of postgres_fdw for each that is remote. It
// stands for the extension's table rdf_member_answers on that server, whose conditions carry a request.
namespace rqlstore::unions {

// Their shards and sets are not filled in. Empty for a store that is no union.
std::vector<planner::Member> listed_members(const store::Store& store);

// A name is "server.store", or that of a local store. The store must be new.
void list_members(const store::Store& store, const std::vector<std::string>& names);

// Any error names the member.
void ask(const planner::Member& member, std::string_view request, const std::string& inputs,
         const std::function<void(const Record&)>& on_record);

}  // namespace rqlstore::unions
