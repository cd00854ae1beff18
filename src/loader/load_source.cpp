#include <algorithm>

#include "loader/contexts.h"
#include "loader/load.h"
#include "loader/progress.h"
#include "loader/reader_thread.h"
#include "pg/session.h"
#include "pg/settings.h"
#include "types/utf8.h"

extern "C" {
#include <storage/ipc.h>
}

namespace rqlstore::loader {
namespace {

constexpr std::chrono::milliseconds kInterruptLatency(10);
constexpr size_t kLongestMessage = 4000;

// A terminated backend calls exit() without unwinding, and the thread must not outlive what that destroys.
class StopAtExit {
 public:
  explicit StopAtExit(ReaderThread& reader) {
    static bool is_registered = false;
    if (!is_registered) pg::call([] { on_proc_exit(stop_all, 0); });
    is_registered = true;
    running().push_back(&reader);
  }
  ~StopAtExit() { running().pop_back(); }
  StopAtExit(const StopAtExit&) = delete;
  StopAtExit& operator=(const StopAtExit&) = delete;

 private:
  static std::vector<ReaderThread*>& running() {
    static std::vector<ReaderThread*> readers;
    return readers;
  }
  static void stop_all(int /*code*/, Datum /*unused*/) {
    for (ReaderThread* reader : running()) reader->stop();
  }
};

}  // namespace

Counts read_batches(const store::Store& store, read::Source source, read::Options options,
                    const OnNews& on_news) {
  ReaderThread reader(std::move(source), std::move(options), store::batch_bytes(), pg::settings::max_warnings,
                      [&](const std::string& url) { return find_context(store, url); });
  const StopAtExit stop_at_exit(reader);
  for (bool is_done = false; !is_done;) {
    pg::check_interrupts();
    const ReaderThread::News news = reader.wait(kInterruptLatency);
    for (const std::string& message : news.messages) pg::warning(utf8::excerpt(message, kLongestMessage));
    if (news.error) std::rethrow_exception(news.error);
    if (news.errand) news.errand();
    is_done = news.is_last;
    on_news(news, is_done ? reader.prefixes() : store::DeclaredPrefixes());
  }
  return reader.counts();
}

Counts load_source(store::Writer& writer, read::Source source, read::Options options) {
  Progress progress(writer.store());
  int64_t stored = 0;
  int64_t added = 0;
  Counts counts = read_batches(writer.store(), std::move(source), std::move(options),
                               [&](const ReaderThread::News& news, const store::DeclaredPrefixes& prefixes) {
                                 // A writer locks the catalogue before its subjects, or it could deadlock
                                 // with one that does.
                                 if (!prefixes.empty()) store::add_prefixes(writer, prefixes);
                                 if (news.batch) {
                                   added += writer.add(*news.batch);
                                   stored += static_cast<int64_t>(news.batch->size());
                                 }
                                 progress.update(stored, news.bytes_done, news.bytes_total);
                               });
  counts.added = added;
  return counts;
}

}  // namespace rqlstore::loader
