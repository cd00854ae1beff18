#include <algorithm>

#include "pg/other_writers.h"
#include "pg/steady_view.h"
#include "store/write/step.h"
#include "store/write/writer.h"

// The part of a Writer that runs only while other transactions may be writing too.
namespace rqlstore::store {

bool Writer::is_met(Need need) const {
  if (need == Need::kNothing || !store_.is_shared()) return true;
  return need != Need::kAlone && !(need == Need::kBetterAlone && can_step_back_) &&
         store_.may_change_catalogue();
}

void Writer::meet(Need need) {
  if (is_met(need)) return;
  const Oid header = store_.relid(Shape::kStore);
  const bool steps_back = std::exchange(can_step_back_, false);
  if (need == Need::kAlone || (need == Need::kBetterAlone && steps_back)) {
    if (steps_back) pg::leave_writers(header);
    store_ = Store::open_for_writing(store_.name());
  } else if (!pg::try_to_lock_catalogue(header)) {
    // The one that we wait for may in turn have to wait for all who share the store.
    if (steps_back) pg::leave_writers(header);
    pg::lock_catalogue(header);
    store_ = Store::open_to_change(store_.name());
  }
  store_.require_latest_header();
  traits_ = traits_of(store_, pg::kWrite);
}

// Null if it had to wait, or if the view is out of date.
std::unique_ptr<Claim> Writer::claim(std::span<const PlannedBatch> batches) {
  // Not tables(), which would take those of an old view for lasting ones.
  if (!has_lasting_tables_) tables_.emplace(store_);
  Need need = Need::kNothing;
  for (const PlannedBatch& planned : batches) need = std::max(need, need_of(store_, *tables_, planned));
  if (!is_met(need)) {
    meet(need);
    return nullptr;
  }
  can_step_back_ = false;
  auto claim = std::make_unique<Claim>(store_, batches);
  if (claim->is_outdated() && pg::keeps_one_snapshot()) throw pg::serialization_failure();
  return claim->is_granted() ? std::move(claim) : nullptr;
}

int64_t Writer::change_in_company(const Batch& batch, bool is_removal) {
  while (store_.is_shared()) {
    pg::check_interrupts();
    const pg::SteadyView view(store_.schema());
    BatchResources resources(store_, batch);
    std::unique_ptr<Claim> granted = claim({{{batch, resources, is_removal}}});
    if (!granted) continue;
    if (is_removal) return remove(batch, resources, Origin::kAsserted);
    resources.store_additions();
    granted.reset();
    return add(batch, resources, Origin::kAsserted);
  }
  return is_removal ? remove_own(batch, Origin::kAsserted) : add_own(batch, Origin::kAsserted);
}

bool Writer::reserve(const Batch& removals, const Batch& additions) {
  const Step step(store_);
  const pg::SteadyView view(store_.schema(), pg::SteadyView::Moment::kStatement);
  const Batch own = additions.part_for(shard());
  BatchResources removed(store_, removals);
  BatchResources added(store_, own);
  const std::unique_ptr<Claim> granted = claim({{{removals, removed, true}, {own, added, false}}});
  if (granted) added.store_new_resources();
  return granted != nullptr;
}

}  // namespace rqlstore::store
