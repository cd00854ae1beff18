#include <algorithm>

#include <fmt/format.h>

#include "store/write/writer.h"
#include "types/utf8.h"
#include "types/vocabulary.h"

// The part of a Writer that tells the checks of what it has changed.
namespace rqlstore::store {

int64_t Writer::noted(int64_t count, const Batch& batch, Origin origin, bool is_removal) {
  if (journal_ != nullptr) journal_->note(batch, is_removal);
  if (count == 0 || origin != Origin::kAsserted || !traits_.shapes_graph) return count;
  // The shapes may have come while this writer was waiting.
  guard_shapes(batch);
  journal_for_commit(store_).note(batch, is_removal);
  // What is compiled from the shapes has the links of the data graph, and these can change while the
  // catalogue stays.
  catalogue_changed_ |= std::ranges::any_of(batch.runs(), [&](const Batch::Run& run) {
    return batch.predicate_of(run) == vocabulary::kSubClassOf;
  });
  return count;
}

void Writer::guard_shapes(const Batch& batch) {
  if (!traits_.shapes_graph) return;
  const std::string shapes = *traits_.shapes_graph;
  for (const Batch::Run& run : batch.runs()) {
    if (std::ranges::any_of(run.triples,
                            [&](const Batch::Triple& triple) { return batch.graph_of(triple) == shapes; }))
      return note_change_of_shapes();
  }
}

void Writer::note_change_of_shapes() {
  if (!is_by_owner_) {
    throw Error(sqlstate::kInsufficientPrivilege,
                fmt::format("must be owner of store \"{}\" to change its enforced shapes", store_.name()))
        .with_detail(
            fmt::format("They are the graph <{}>.", utf8::excerpt(traits_.shapes_graph.value_or(""))));
  }
  exclude_other_writers();
  catalogue_changed_ = true;
  journal_for_commit(store_).give_up();
}

}  // namespace rqlstore::store
