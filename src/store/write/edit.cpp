#include "store/write/edit.h"
#include "pg/memory.h"
#include "pg/session.h"
#include "store/read/uri_cache.h"

namespace rqlstore::store {

void Edit::put(std::string_view subject, std::string_view predicate, std::string_view object,
               std::string_view graph) {
  if (batch_.is_full_before(subject, batch_bytes())) finish();
  batch_.add(subject, predicate, decode(object), graph);
}

void Edit::put_everywhere(const Matches::Triple& triple) {
  for (const Id graph : triple.graphs) {
    const Datum uri =
        graph == kUnnamedGraph ? 0 : cached_uri(writer_.store().relid(Shape::kResources), graph);
    put(triple.subject, triple.predicate, triple.object, uri == 0 ? "" : pg::bytes_of(uri));
  }
}

int64_t Edit::finish() {
  batch_.sort();
  count_ += action_ == Action::kAdd ? writer_.add(batch_) : writer_.remove(batch_);
  batch_ = Batch();
  return count_;
}

int64_t remove_matching(Writer& writer, const Pattern& pattern) {
  const pg::FreshSnapshot snapshot;
  Matches matches(writer.store(), pattern);
  Edit edit(writer, Edit::Action::kRemove);
  pg::ScratchMemory row_memory;
  while (const auto triple = matches.next()) {
    pattern.graph ? edit.put(triple->subject, triple->predicate, triple->object, *pattern.graph)
                  : edit.put_everywhere(*triple);
    row_memory.reset();
  }
  return edit.finish();
}

int64_t empty_named_graphs(Writer& writer) {
  const pg::FreshSnapshot snapshot;
  Matches matches(writer.store(), {});
  Edit edit(writer, Edit::Action::kRemove);
  for (pg::ScratchMemory row_memory; auto triple = matches.next(); row_memory.reset()) {
    std::erase(triple->graphs, kUnnamedGraph);
    edit.put_everywhere(*triple);
  }
  return edit.finish();
}

}  // namespace rqlstore::store
