#include <fmt/core.h>

#include <set>

#include "pg/estimates.h"
#include "pg/memory.h"
#include "pg/session.h"
#include "store/catalogue/options.h"
#include "store/write/rows.h"
#include "store/write/schema.h"
#include "store/write/statistics.h"
#include "store/write/step.h"
#include "store/write/word_indexes.h"
#include "store/write/writer.h"
#include "types/vocabulary.h"

extern "C" {
#include <access/xact.h>
}

namespace rqlstore::store {
namespace {

// The schemas with a Writer alive in this connection.
std::set<Oid> being_written;

ConsequencesFactory consequences_factory = nullptr;

// The hashes of all the store's resources, unless it has more than `most`.
std::optional<HashFilter> hashes_if_few(const Store& store, size_t most) {
  if (pg::estimated_rows(store.relid(Shape::kResources)) > static_cast<double>(most)) return std::nullopt;
  HashFilter hashes(batch_bytes() / 4);
  const pg::Table table = store.write(Shape::kResources);
  pg::Scan scan(table);
  while (const pg::Row* row = scan.next()) {
    if (most-- == 0) return std::nullopt;
    hashes.add(hash_term(pg::Detoasted(row->datum(ResourceColumn::kUri)).term()));
  }
  return hashes;
}

IdSet named_graphs(const Batch& batch, const BatchResources& resources) {
  std::set<Id> graphs;
  for (const Batch::Run& run : batch.runs()) {
    for (const Batch::Triple& triple : run.triples) {
      if (triple.graph != Batch::kNoGraph) graphs.insert(resources.id(triple.graph));
    }
  }
  return {graphs.begin(), graphs.end()};
}

void collect_imports(const Batch& batch, std::set<std::string>& imports) {
  for (const Batch::Run& run : batch.runs()) {
    const std::string_view key = batch.resource(run.key);
    if (run.is_class || (key != RQLSTORE_OWL "imports" && key != RQLSTORE_DAML "imports")) continue;
    for (const Batch::Triple& triple : run.triples) {
      if (!triple.has_literal() && !batch.resource(triple.object).starts_with("_:"))
        imports.emplace(batch.resource(triple.object));
    }
  }
}

}  // namespace

void set_consequences_factory(ConsequencesFactory factory) { consequences_factory = factory; }

Writer::Writer(Store store)
    : store_(std::move(store)),
      traits_(traits_of(store_, pg::kWrite)),
      is_by_owner_(pg::may_administer(store_.relid(Shape::kStore))),
      can_step_back_(store_.has_just_joined()) {
  if (!being_written.insert(store_.schema()).second) {
    throw Error(sqlstate::kWrongState,
                fmt::format("cannot change store \"{}\" from within another change to it", store_.name()));
  }
}

Writer::~Writer() { being_written.erase(store_.schema()); }

Tables& Writer::tables() {
  if (!tables_ || (!has_lasting_tables_ && store_.may_change_catalogue())) {
    tables_.emplace(store_);
    has_lasting_tables_ = store_.may_change_catalogue();
  }
  return *tables_;
}

Consequences* Writer::consequences() {
  if (!consequences_) consequences_ = consequences_factory(*this);
  return consequences_->get();
}

int64_t Writer::add(const Batch& batch, Origin origin) {
  if (batch.empty()) return 0;
  if (traits_.is_union) require_own_triples(store_, "change the triples of", pg::kWrite);
  if (origin == Origin::kAsserted) collect_imports(batch, imports_);
  if (origin == Origin::kAsserted) guard_shapes(batch);
  return noted(shard().is_partial() ? add_own(batch.part_for(shard()), origin) : add_own(batch, origin),
               batch, origin, false);
}

int64_t Writer::add_own(const Batch& batch, Origin origin) {
  if (batch.empty()) return 0;
  const Step step(store_);
  if (store_.is_shared()) return change_in_company(batch, false);
  consequences();
  if (batch.size() >= Batch::kLarge && !std::exchange(has_large_batch_, true)) {
    stored_hashes_ = hashes_if_few(store_, batch.size());
  }
  BatchResources resources(store_, batch, stored_hashes_ ? &*stored_hashes_ : nullptr);
  for (Batch::Index index = 0; stored_hashes_ && index < batch.resource_count(); ++index) {
    stored_hashes_->add(batch.resource_hash(index));
  }
  resources.store_additions();
  return add(batch, resources, origin);
}

int64_t Writer::add(const Batch& batch, BatchResources& resources, Origin origin) {
  changed_rows_[Shape::kResources] += resources.new_resources();
  Schema schema(store_, tables());
  schema.prepare_for(batch, resources);
  Rows rows(tables(), batch, resources, origin, consequences());
  int64_t added = 0;
  for (const Batch::Run& run : batch.runs()) added += rows.add(run, *schema.entry_for(run, resources));
  rows.insert_new_rows();
  save(schema);

  if (const IdSet graphs = named_graphs(batch, resources); !graphs.empty()) {
    const uint64_t listed = pg::execute(
        fmt::format("INSERT INTO {} SELECT unnest($1) ON CONFLICT DO NOTHING", store_.table("_graphs")),
        {graphs});
    catalogue_changed_ |= listed > 0 && store_.may_change_catalogue();
  }
  return added;
}

int64_t Writer::remove(const Batch& batch, Origin origin) {
  if (batch.empty()) return 0;
  if (origin == Origin::kAsserted) guard_shapes(batch);
  return noted(remove_own(batch, origin), batch, origin, true);
}

int64_t Writer::remove_own(const Batch& batch, Origin origin) {
  const Step step(store_);
  if (store_.is_shared()) return change_in_company(batch, true);
  consequences();
  BatchResources resources(store_, batch);
  return remove(batch, resources, origin);
}

int64_t Writer::remove(const Batch& batch, BatchResources& resources, Origin origin) {
  const bool is_shared = store_.is_shared();
  Schema schema(store_, tables());
  Rows rows(tables(), batch, resources, origin, consequences());
  if (removes_from_all_) rows.remove_from_all_graphs();
  int64_t removed = 0;
  for (const Batch::Run& run : batch.runs()) {
    Entry* entry = schema.entry_for(run, resources);
    if (entry == nullptr) continue;
    removed += rows.remove(run, *entry, [&](const Batch::Triple& gone) {
      if (!is_shared) return schema.retract(batch, resources, gone);
      doubted_entries_.insert({run.is_class ? Sort::kClass : Sort::kProperty, entry->id});
    });
  }
  resources.store_removals();
  if (!is_shared) {
    schema.settle_retractions();
    save(schema);
  }
  merge(emptied_graphs_, named_graphs(batch, resources));
  merge(emptied_graphs_, rows.graphs_left());
  if (traits_.shapes_graph && contains(rows.graphs_left(), schema.dictionary().id_of(*traits_.shapes_graph)))
    note_change_of_shapes();
  return removed;
}

void Writer::review(const Doubts& doubts) {
  const Step step(store_);
  Schema schema(store_, tables());
  for (const Key key : doubts.entries) schema.doubt(key);
  schema.settle_retractions();
  save(schema);
  merge(emptied_graphs_, doubts.graphs);
}

void Writer::save(Schema& schema) {
  const auto [classes, properties] = schema.save();
  changed_rows_[Shape::kClasses] += classes;
  changed_rows_[Shape::kProperties] += properties;
  catalogue_changed_ = catalogue_changed_ || classes + properties > 0;
}

bool Writer::settle() {
  const Step step(store_);
  if (catalogue_changed_) want_word_indexes(store_, tables());
  catalogue_changed_ |= tables().save();
  if (!tables_->changed_rows().empty() || !changed_rows_.empty()) {
    update_statistics(store_, *tables_, std::exchange(changed_rows_, {}));
    tables_.emplace(store_);  // to count changed rows from zero
  }
  must_announce_ |= catalogue_changed_;
  return std::exchange(catalogue_changed_, false);
}

void Writer::finish() {
  // Between changes, a graph's name can enter the dictionary by another way.
  stored_hashes_.reset();
  const Step step(store_);
  if (consequences_ && *consequences_) (*consequences_)->update();
  if (store_.may_change_catalogue()) settle();
  if (store_.is_shared()) {
    if (!doubted_entries_.empty() || !emptied_graphs_.empty() ||
        (tables_ && tables_->has_postponed_indexes()))
      tidy_at_commit(store_, {std::exchange(doubted_entries_, {}), std::exchange(emptied_graphs_, {})});
  } else if (!doubted_entries_.empty()) {
    review({std::exchange(doubted_entries_, {}), {}});
    settle();
  }
  if (!emptied_graphs_.empty()) {
    must_announce_ |= pg::execute(fmt::format("DELETE FROM {} WHERE id = ANY ($1)", store_.table("_graphs")),
                                  {empty_graphs(tables(), std::exchange(emptied_graphs_, {}))}) > 0;
  }
  if (std::exchange(must_announce_, false)) store_.announce_catalogue_change();
}

size_t batch_bytes() {
  // One batch is being read, one waits and one is being written, and their vectors may be half empty.
  constexpr size_t kLargest = size_t{256} << 20;
  return std::min(static_cast<size_t>(maintenance_work_mem) * 1024 / 4, kLargest);
}

}  // namespace rqlstore::store
