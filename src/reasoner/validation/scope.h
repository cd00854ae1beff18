#pragma once

#include <set>

#include "reasoner/validation/check.h"
#include "store/read/relations.h"
#include "store/write/journal.h"

namespace rqlstore::validation {

// The part of a store in which a load can have added an error.
class Scope {
 public:
  enum class Reach : uint8_t { kNowhere, kNearby, kEverywhere };

  // It reads the store as the load has left it. The ids from `first_new_id` on are the load's.
  Scope(const store::Store& store, const store::Journal& journal, Id first_new_id, bool has_new_catalogue);

  // It goes by the relations that the check's SQL names.
  Reach reach_of(const Check& check) const;
  // For the checks whose reach is kNearby.
  void narrow(store::Relations& relations) const;

 private:
  void find_nearby(const store::Store& store, const store::Journal& journal, Id first_new_id);

  bool is_everywhere_;
  bool has_new_catalogue_;
  bool has_new_links_ = false;
  // A list of the schema can only have changed then.
  bool has_changed_old_list_ = false;
  // As SQL names them, such as "{statements owl:sameAs}".
  std::vector<std::string> changed_relations_;
  std::set<Id> subjects_;
  std::set<Id> objects_;
};

}  // namespace rqlstore::validation
