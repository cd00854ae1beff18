#include "store/write/journal.h"

#include "pg/locks.h"
#include "pg/transaction_state.h"
#include "store/write/writer.h"

namespace rqlstore::store {

namespace {

constexpr size_t kBytesPerTerm = 80;

CommitCheck commit_check = nullptr;

void check(Oid header_table) {
  const Journal journal = std::exchange(pg::transaction_state<Journal>(header_table), {});
  // The writes may all have been rolled back.
  if (pg::has_locked_writers_out(header_table) || pg::has_joined_writers(header_table))
    commit_check(header_table, journal);
}

}  // namespace

void Journal::note(const Batch& batch, bool is_removal) {
  const auto keep = [this](std::set<std::string>& terms, std::string_view term) {
    if (terms.emplace(term).second) bytes += term.size() + kBytesPerTerm;
  };
  for (const Batch::Run& run : batch.runs()) {
    if (is_incomplete) return;
    Ends& ends = changes[{std::string(batch.resource(run.key)), run.is_class, is_removal}];
    for (const Batch::Triple& triple : run.triples) {
      keep(ends.subjects, batch.resource(triple.subject));
      keep(ends.objects, batch.object_of(triple));
    }
    if (bytes > batch_bytes()) give_up();
  }
}

void Journal::give_up() {
  changes.clear();
  is_incomplete = true;
}

Journal& journal_for_commit(const Store& store) {
  pg::before_commit_or_prepare(check, store.relid(Shape::kStore));
  return pg::transaction_state<Journal>(store.relid(Shape::kStore));
}

void set_commit_check(CommitCheck check) { commit_check = check; }

}  // namespace rqlstore::store
