#pragma once

#include <cstdint>
#include <functional>

#include "pg/postgres.h"

extern "C" {
#include <utils/snapshot.h>
}

namespace rqlstore::pg {

// A snapshot that can be made the active one, also much later in the statement.
class KeptSnapshot {
 public:
  enum class Moment : uint8_t {
    kFresh,   // what a FreshSnapshot would see
    kLatest,  // all that is committed, at any isolation level
  };

  explicit KeptSnapshot(Moment moment);
  ~KeptSnapshot();
  KeptSnapshot(const KeptSnapshot&) = delete;
  KeptSnapshot& operator=(const KeptSnapshot&) = delete;

  void read_in(const std::function<void()>& body) const;

 private:
  Snapshot snapshot_;
};

}  // namespace rqlstore::pg
