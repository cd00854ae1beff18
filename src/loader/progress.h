#pragma once

#include <chrono>
#include <cstdint>

#include "store/catalogue/store.h"

namespace rqlstore::loader {

// Shows a load's progress to its caller, as notices, and to others in rdf_load_progress and
// pg_stat_progress_copy.
class Progress {
 public:
  explicit Progress(const store::Store& store);
  ~Progress();
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;

  void update(int64_t triples, uint64_t bytes_done, uint64_t bytes_total);

 private:
  Oid header_table_;
  std::chrono::steady_clock::time_point last_notice_ = std::chrono::steady_clock::now();
};

}  // namespace rqlstore::loader
