#pragma once

#include "pg/spool.h"
#include "store/writer.h"

namespace rqlstore::store {

struct ChangeCounts {
  int64_t added = 0;
  int64_t removed = 0;

  void operator+=(const ChangeCounts& more) {
    added += more.added;
    removed += more.removed;
  }
};

// What an update will remove and add, held back until the query that finds it has ended. The query so sees
// none of it, and holds no table open that the writer has to alter.
class Changes {
 public:
  // Subject, predicate, object in its stored form, and graph, which is empty for the unnamed one.
  using Quad = pg::Spool::Row;

  void remove(const Quad& quad) { removals_.put(quad); }
  void add(const Quad& quad) { additions_.put(quad); }

  // Removes, then adds. The caller finishes the writer.
  ChangeCounts apply(Writer& writer);

 private:
  pg::Spool removals_;
  pg::Spool additions_;
};

}  // namespace rqlstore::store
