#pragma once

#include <cstdint>
#include <vector>

#include "store/catalogue/store.h"

namespace rqlstore::validation {

// The errors that a store has before a change, so that only what the change adds is held against it.
class KnownErrors {
 public:
  explicit KnownErrors(const store::Store& store);

  // Throws Error, listing them, if the store now has others.
  void refuse_new_ones() const;

 private:
  const store::Store& store_;
  std::vector<uint64_t> identities_;  // sorted
};

}  // namespace rqlstore::validation
