#include "store/write/edit.h"
#include "pg/memory.h"
#include "pg/session.h"
#include "store/catalogue/options.h"
#include "store/read/uri_cache.h"
#include "store/write/change.h"

namespace rqlstore::store {

namespace {

// Calls `visit` with each matching triple, once for each graph that it is to leave.
template <typename Visit>
void for_each_match(const Store& store, const Pattern& pattern, bool named_graphs_only, Visit visit) {
  Matches matches(store, pattern);
  for (pg::ScratchMemory row_memory; const auto match = matches.next(); row_memory.reset()) {
    const Change::Triple triple = {match->subject, match->predicate, match->object};
    if (pattern.graph) {
      visit(triple, *pattern.graph);
      continue;
    }
    for (const Id graph : match->graphs) {
      if (graph != kUnnamedGraph) {
        const Datum uri = cached_uri(store.relid(Shape::kResources), graph);
        visit(triple, uri == 0 ? "" : pg::bytes_of(uri));
      } else if (!named_graphs_only) {
        visit(triple, "");
      }
    }
  }
}

int64_t remove_matches(Writer& writer, const Pattern& pattern, bool named_graphs_only) {
  require_own_triples(writer.store(), "change the triples of", pg::kWrite);
  if (writer.store().is_shared()) {
    return Change::find_and_apply(writer,
                                  [&](Change& change) {
                                    for_each_match(Store::open(writer.store().name()), pattern,
                                                   named_graphs_only,
                                                   [&](const Change::Triple& triple, std::string_view graph) {
                                                     change.remove(triple, graph);
                                                   });
                                  })
        .removed;
  }
  const pg::FreshSnapshot snapshot;
  Edit edit(writer, Edit::Action::kRemove);
  for_each_match(writer.store(), pattern, named_graphs_only,
                 [&](const Change::Triple& triple, std::string_view graph) {
                   edit.put(triple.subject, triple.predicate, triple.object, graph);
                 });
  return edit.finish();
}

}  // namespace

void Edit::put(std::string_view subject, std::string_view predicate, std::string_view object,
               std::string_view graph) {
  if (batch_.is_full_before(subject, batch_bytes())) finish();
  batch_.add(subject, predicate, decode(object), graph);
}

int64_t Edit::finish() {
  batch_.sort();
  count_ += action_ == Action::kAdd ? writer_.add(batch_) : writer_.remove(batch_);
  batch_ = Batch();
  return count_;
}

int64_t remove_matching(Writer& writer, const Pattern& pattern) {
  return remove_matches(writer, pattern, false);
}

int64_t empty_named_graphs(Writer& writer) { return remove_matches(writer, {}, true); }

}  // namespace rqlstore::store
