#include <fmt/core.h>

#include "loader/progress.h"
#include "pg/session.h"
#include "pg/settings.h"

extern "C" {
#include <commands/progress.h>
#include <utils/backend_progress.h>
}

namespace rqlstore::loader {

Progress::Progress(const store::Store& store) : header_table_(store.relid(store::Shape::kStore)) {
  update(0, 0, 0);
}

Progress::~Progress() { pgstat_progress_end_command(); }

void Progress::update(int64_t triples, uint64_t bytes_done, uint64_t bytes_total) {
  // Started anew each time, since building an index takes the one slot over.
  pgstat_progress_start_command(PROGRESS_COMMAND_COPY, header_table_);
  pgstat_progress_update_param(PROGRESS_COPY_COMMAND, PROGRESS_COPY_COMMAND_FROM);
  pgstat_progress_update_param(PROGRESS_COPY_TUPLES_PROCESSED, triples);
  pgstat_progress_update_param(PROGRESS_COPY_BYTES_PROCESSED, static_cast<int64_t>(bytes_done));
  pgstat_progress_update_param(PROGRESS_COPY_BYTES_TOTAL, static_cast<int64_t>(bytes_total));

  const std::chrono::milliseconds interval(pg::settings::progress_interval_ms);
  const auto now = std::chrono::steady_clock::now();
  if (interval.count() == 0 || now - last_notice_ < interval) return;
  last_notice_ = now;
  const std::string share =
      bytes_total == 0 ? "" : fmt::format(", {}% of the input read", bytes_done * 100 / bytes_total);
  pg::notice(fmt::format("loading: {} triples{}", triples, share));
}

}  // namespace rqlstore::loader
