#pragma once

#include <set>
#include <string>
#include <vector>

#include "types/shard.h"
#include "types/term.h"

namespace rqlstore::planner {

struct Entry;

// One of the stores that a union reads.
struct Member {
  std::string name;
  std::string table;  // the foreign table that takes its requests, quoted and qualified
  std::string store;
  Shard shard;
  // The shards of one set have the same number. Any other store is a set by itself.
  size_t set = 0;

  bool is_remote() const { return name != store; }
};

// What the planner knows of a union's members. The union's Catalog is that of one store which held it all.
class Members {
 public:
  virtual ~Members() = default;

  virtual const std::string& union_name() const = 0;
  virtual const std::vector<Member>& all() const = 0;
  virtual const std::string& uri_of(Id entry) const = 0;

  // The sets that have rows of the extent.
  virtual std::set<size_t> sets_with(const Entry& entry, bool direct) const = 0;
  // Whether the extent can have statements of the schema, which every shard has.
  virtual bool has_copies(const Entry& entry, bool direct) const = 0;
  // Whether each member by itself knows which of its rows are in the extent.
  virtual bool agree_on(const Entry& entry) const = 0;
  // Whether all have the same hierarchies.
  virtual bool agree() const = 0;
};

}  // namespace rqlstore::planner
