#pragma once

#include "pg/spool.h"
#include "store/write/writer.h"

namespace rqlstore::store {

// Statements to remove and to add, gathered while the store is still being read, in bounded memory.
class Change {
 public:
  // Terms in their stored form.
  struct Triple {
    std::string_view subject;
    std::string_view predicate;
    std::string_view object;

    bool operator==(const Triple&) const = default;
  };
  struct Counts {
    int64_t added = 0;
    int64_t removed = 0;
  };

  // The empty graph is the unnamed one.
  void remove(const Triple& triple, std::string_view graph) {
    removals_.put({triple.subject, triple.predicate, triple.object, graph});
  }
  void add(const Triple& triple, std::string_view graph) {
    additions_.put({triple.subject, triple.predicate, triple.object, graph});
  }

  // All removals, then all additions.
  Counts apply(Writer& writer);

 private:
  pg::Spool removals_{4};
  pg::Spool additions_{4};
};

}  // namespace rqlstore::store
