#include "store/write/change.h"

#include "store/write/edit.h"

namespace rqlstore::store {
namespace {

int64_t feed(pg::Spool& statements, Edit edit) {
  for (auto row = statements.next(); !row.empty(); row = statements.next())
    edit.put(row[0], row[1], row[2], row[3]);
  return edit.finish();
}

}  // namespace

Change::Counts Change::apply(Writer& writer) {
  Counts counts;
  counts.removed = feed(removals_, Edit(writer, Edit::Action::kRemove));
  counts.added = feed(additions_, Edit(writer, Edit::Action::kAdd));
  return counts;
}

}  // namespace rqlstore::store
