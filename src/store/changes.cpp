#include "store/changes.h"

#include "store/edit.h"

namespace rqlstore::store {

ChangeCounts Changes::apply(Writer& writer) {
  const auto feed = [&writer](pg::Spool& spool, Edit::Action action) {
    Edit edit(writer, action);
    spool.drain([&edit](const Quad& quad) { edit.put(quad[0], quad[1], quad[2], quad[3]); });
    return edit.finish();
  };
  const int64_t removed = feed(removals_, Edit::Action::kRemove);
  return {feed(additions_, Edit::Action::kAdd), removed};
}

}  // namespace rqlstore::store
