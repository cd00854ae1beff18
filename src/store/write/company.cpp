#include "store/write/company.h"

#include <algorithm>
#include <map>
#include <set>

#include "pg/other_writers.h"
#include "pg/steady_view.h"
#include "store/write/hierarchy.h"
#include "store/write/layout.h"

namespace rqlstore::store {

namespace {

// Two writers with new resources in one part wait for each other, though only while those are inserted.
constexpr uint32_t kDictionaryParts = 32;

bool is_ready_for(const Tables& tables, const Entry& entry, const Batch::Run& run) {
  uint32_t kinds = 0;
  uint32_t more = 0;
  for (const Batch::Triple& triple : run.triples) {
    kinds |= run.is_class ? 1 : triple.kind;
    if (triple.graph != Batch::kNoGraph) more = kNamedGraphs;
  }
  const auto has_features = [&](TableNumber number, uint32_t others) {
    return ((features_in(tables.at(number), entry.id, entry.kinds) | others) & ~tables.features(number)) == 0;
  };
  return (kinds & ~entry.kinds) == 0 && has_features(entry.placement.home, more) &&
         std::ranges::all_of(entry.placement.copies, [&](TableNumber copy) { return has_features(copy, 0); });
}

}  // namespace

Need need_of(const Store& store, const Tables& tables, const PlannedBatch& planned) {
  const auto& [batch, resources, is_removal] = planned;
  Need need = batch.size() >= Batch::kLarge ? Need::kBetterAlone : Need::kNothing;
  Hierarchy classes(store, Sort::kClass);
  Hierarchy properties(store, Sort::kProperty);
  for (const Batch::Run& run : batch.runs()) {
    const Entry* entry = (run.is_class ? classes : properties).find(resources.id(run.key));
    const bool links = !run.is_class && is_schema_property(batch.resource(run.key));
    const bool declares = entry != nullptr && entry->declares != 0;
    if (is_removal) {
      const auto may_be_there = [&, &resources = resources](const Batch::Triple& triple) {
        return resources.had_rows_in(triple.subject, run);
      };
      if ((links || declares) && std::ranges::any_of(run.triples, may_be_there)) return Need::kAlone;
    } else if (links) {
      need = Need::kBetterAlone;
    } else if (entry == nullptr || declares || !is_ready_for(tables, *entry, run)) {
      need = std::max(need, Need::kCatalogue);
    }
  }
  return need;
}

Claim::Claim(const Store& store, std::span<const PlannedBatch> batches)
    : store_(store), is_granted_(lock_subjects(batches)) {
  for (const PlannedBatch& planned : batches)
    is_granted_ = is_granted_ && (planned.is_removal || reserve_new_resources(planned));
}

bool Claim::lock_subjects(std::span<const PlannedBatch> batches) {
  // All writers lock in one order.
  std::map<Id, ItemPointerData> places;
  for (const auto& [batch, resources, is_removal] : batches) {
    for (const Batch::Run& run : batch.runs()) {
      for (const Batch::Triple& triple : run.triples) {
        const Dictionary::Resource* subject = resources.known(triple.subject);
        if (subject == nullptr || pg::is_own_transaction(subject->author)) continue;
        places.emplace(subject->id, subject->place);
        resources.renew(triple.subject);
      }
    }
  }
  const pg::Table dictionary = store_.write(Shape::kResources);
  is_outdated_ =
      !std::ranges::all_of(places, [&](const auto& item) { return pg::lock_row(dictionary, item.second); });
  return !is_outdated_;
}

// The dictionary's index is on a hash, and cannot be unique. So whoever adds a URI holds a latch while
// looking for it and inserting it.
bool Claim::reserve_new_resources(const PlannedBatch& planned) {
  const Batch& batch = planned.batch;
  std::vector<Batch::Index> missing;
  std::set<uint32_t> parts;
  for (Batch::Index index = 0; index < batch.resource_count(); ++index) {
    if (planned.resources.existed(index)) continue;
    missing.push_back(index);
    parts.insert(batch.resource_hash(index) % kDictionaryParts);
  }
  if (missing.empty()) return true;
  const Oid relid = store_.relid(Shape::kResources);
  for (const uint32_t part : parts) latches_.emplace_back(relid, part);

  Dictionary all_versions(relid, pg::kWrite);
  for (const Batch::Index index : missing) {
    const std::vector<TransactionId> authors =
        all_versions.authors_of(batch.resource(index), batch.resource_hash(index));
    if (authors.empty()) continue;
    // In this order, since an author may commit in between.
    const auto running = std::ranges::find_if(authors, pg::is_running_elsewhere);
    const pg::SteadyView now(store_.schema(), pg::SteadyView::Moment::kNow);
    is_outdated_ = Dictionary(relid, pg::kWrite).id_of(batch.resource(index)) != 0;
    if (!is_outdated_ && running == authors.end()) continue;
    latches_.clear();
    if (!is_outdated_) pg::wait_for_transaction(*running);
    return false;
  }
  return true;
}

}  // namespace rqlstore::store
