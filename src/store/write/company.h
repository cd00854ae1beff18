#pragma once

#include <deque>
#include <span>

#include "pg/locks.h"
#include "store/catalogue/tables.h"
#include "store/write/batch_resources.h"

// How a writer gets along with others in a store whose writers are concurrent. docs/architecture.md has the
// reasons. Everything here reads through the caller's pg::SteadyView.
namespace rqlstore::store {

// What a batch asks of the other writers, in rising order.
enum class Need : uint8_t {
  kNothing,
  kCatalogue,    // that none of them changes the catalogue
  kBetterAlone,  // the same, and that they are gone if that can be had without the risk of a deadlock
  kAlone,
};

struct PlannedBatch {
  const Batch& batch;
  BatchResources& resources;
  bool is_removal;
};

Need need_of(const Store& store, const Tables& tables, const PlannedBatch& planned);

// Locks the batches' subjects until the transaction ends, and keeps others from adding their new resources
// for as long as it lives.
class Claim {
 public:
  Claim(const Store& store, std::span<const PlannedBatch> batches);

  // False if another writer has changed a subject or brought a resource since the view was taken. That writer
  // has ended by now.
  bool is_granted() const { return is_granted_; }
  // Whether that writer has committed. If not, a new try may do even in the same view.
  bool is_outdated() const { return is_outdated_; }

 private:
  bool lock_subjects(std::span<const PlannedBatch> batches);
  bool reserve_new_resources(const PlannedBatch& planned);

  const Store& store_;
  std::deque<pg::Latch> latches_;
  bool is_outdated_ = false;
  bool is_granted_;
};

}  // namespace rqlstore::store
