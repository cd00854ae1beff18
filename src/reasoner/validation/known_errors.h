#pragma once

#include "pg/kept_snapshot.h"
#include "store/write/writer.h"

namespace rqlstore::validation {

// The errors that a store has before a change, so that only what the change adds is held against it.
class KnownErrors {
 public:
  // The change is what the writer does from now on.
  explicit KnownErrors(store::Writer& writer);

  // Throws Error, listing them, if the store now has others.
  void refuse_new_ones() const;

 private:
  const store::Store& store_;
  store::Journal journal_;
  Id first_new_id_;
  pg::KeptSnapshot before_{pg::KeptSnapshot::Moment::kFresh};
};

}  // namespace rqlstore::validation
