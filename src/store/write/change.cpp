#include "store/write/change.h"

#include <fmt/format.h>

#include "pg/memory.h"
#include "pg/random.h"
#include "pg/session.h"
#include "store/catalogue/options.h"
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
  counts.removed = feed(removals_.all, Edit(writer, Edit::Action::kRemove));
  counts.added = feed(additions_.all, Edit(writer, Edit::Action::kAdd));
  return counts;
}

void Change::put(Statements& statements, const Triple& triple, std::string_view graph) {
  statements.all.put({triple.subject, triple.predicate, triple.object, graph});
  if (shard_.is_partial() && !shard_.is_home_of(triple.subject) &&
      !is_schema_statement(triple.predicate, triple.object))
    ++strays_;
  if (!statements.first) return;
  statements.first->add(triple.subject, triple.predicate, decode(triple.object), graph);
  if (statements.first->size() >= Batch::kLarge || statements.first->bytes() > batch_bytes())
    statements.first.reset();
}

bool Change::reserve(Writer& writer) {
  if (!removals_.first || !additions_.first) {
    writer.exclude_other_writers();
    return false;
  }
  removals_.first->sort();
  additions_.first->sort();
  return writer.reserve(*removals_.first, *additions_.first);
}

Change::Counts Change::find_and_apply(Writer& writer, const std::function<void(Change&)>& gather) {
  require_own_triples(writer.store(), "change the triples of", pg::kWrite);
  while (true) {
    const pg::ScratchMemory memory;
    Change change;
    if (writer.store().is_shared()) change.removals_.first = change.additions_.first = Batch();
    const pg::FreshSnapshot snapshot;
    change.shard_ = writer.shard();
    gather(change);
    if (writer.store().is_shared() && !change.reserve(writer)) continue;
    if (change.strays_ > 0) {
      pg::warning(fmt::format("{} of the statements to change belong on other shards, and are left out here",
                              change.strays_),
                  "An update on a shard sees that shard alone. Find the statements on the union, and give "
                  "them to every shard as data.");
    }
    return change.apply(writer);
  }
}

std::string new_blank_label(const Store& store, std::string_view text) {
  if (!traits_of(store, pg::kWrite).shard.is_partial()) return pg::random_label();
  return fmt::format("s{:016x}", hash_term(TermView::literal(text)));
}

}  // namespace rqlstore::store
