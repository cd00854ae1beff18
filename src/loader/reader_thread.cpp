#include "loader/reader_thread.h"

#include <csignal>
#include <system_error>

#include "pg/files.h"
#include "types/error.h"
#include "types/thread_storage.h"

namespace rqlstore::loader {
namespace {

constexpr size_t kMostPrefixes = 10000;
constexpr size_t kLongestPrefix = 200;
constexpr size_t kLongestNamespace = 2000;

struct Stopped {};

}  // namespace

ReaderThread::ReaderThread(read::Source source, read::Options options, size_t batch_bytes, int message_cap,
                           FindContext find_context)
    : source_(std::move(source)),
      options_(std::move(options)),
      batch_bytes_(batch_bytes),
      find_context_(std::move(find_context)),
      target_bytes_(batch_bytes / 4),  // so that the backend has work early
      messages_(message_cap) {
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, read::kStackBytes);
  // A thread inherits the mask, and PostgreSQL's handlers must run on the main one.
  sigset_t all;
  sigset_t before;
  sigfillset(&all);
  pthread_sigmask(SIG_SETMASK, &all, &before);
  const auto start = [](void* self) -> void* {
    static_cast<ReaderThread*>(self)->run();
    return nullptr;
  };
  const int failure = pthread_create(&thread_, &attributes, start, this);
  pthread_sigmask(SIG_SETMASK, &before, nullptr);
  pthread_attr_destroy(&attributes);
  if (failure != 0) {
    throw Error(sqlstate::kOutOfMemory, std::string("could not start the reader's thread: ") +
                                            std::generic_category().message(failure));
  }
  is_running_ = true;
}

void ReaderThread::stop() noexcept {
  if (!std::exchange(is_running_, false)) return;
  {
    const std::lock_guard lock(mutex_);
    must_stop_ = true;
  }
  changed_.notify_all();
  pthread_join(thread_, nullptr);
}

ReaderThread::News ReaderThread::wait(std::chrono::milliseconds patience) {
  std::unique_lock lock(mutex_);
  changed_.wait_for(lock, patience,
                    [this] { return news_.batch != nullptr || news_.is_last || news_.errand; });
  changed_.notify_all();
  return {std::move(news_.batch),
          messages_.take(),
          news_.bytes_done,
          news_.bytes_total,
          news_.error,
          news_.is_last,
          std::exchange(news_.errand, nullptr)};
}

void ReaderThread::run() noexcept {
  const auto fail = [this](std::exception_ptr error) {
    const std::lock_guard lock(mutex_);
    news_.error = std::move(error);
    news_.is_last = true;
    changed_.notify_all();
  };
  if (!claim_thread_storage()) return fail(out_of_memory_);
  try {
    read::read_source(source_, options_, *this);
    hand_over(true);
  } catch (...) {
    fail(std::current_exception());
  }
}

void ReaderThread::hand_over(bool is_last) {
  filling_->sort();
  std::unique_lock lock(mutex_);
  changed_.wait(lock, [this] { return news_.batch == nullptr || must_stop_; });
  if (must_stop_) throw Stopped();
  news_.batch = std::exchange(filling_, std::make_unique<store::Batch>());
  if (is_last) messages_.total_into(counts_);
  news_.is_last = is_last;
  target_bytes_ = std::min(target_bytes_ * 2, batch_bytes_);
  changed_.notify_all();
}

void ReaderThread::on_backend(const std::function<void()>& errand) {
  bool is_done = false;
  std::unique_lock lock(mutex_);
  news_.errand = [&] {
    errand();
    const std::lock_guard relock(mutex_);
    is_done = true;
    changed_.notify_all();
  };
  changed_.notify_all();
  changed_.wait(lock, [&] { return is_done || must_stop_; });
  if (!is_done) throw Stopped();
}

std::optional<read::RemoteContext> ReaderThread::context(const std::string& url) {
  std::optional<read::RemoteContext> found;
  on_backend([&] { found = find_context_(url); });
  return found;
}

Scratch ReaderThread::scratch() {
  Scratch file;
  on_backend([&] { file = pg::open_scratch(); });
  return file;
}

void ReaderThread::statement(const read::Statement& statement) {
  if (must_stop_.load(std::memory_order_relaxed)) throw Stopped();
  if (filling_->is_full_before(statement.subject.text, target_bytes_)) hand_over(false);
  filling_->add(statement.subject.text, statement.predicate.text, statement.object, statement.graph);
  ++counts_.triples;
}

void ReaderThread::prefix(std::string_view name, std::string_view uri) {
  if (prefixes_.size() == kMostPrefixes || name.size() > kLongestPrefix || uri.size() > kLongestNamespace)
    return;
  if (uri.empty()) return;
  // Of two meanings, one at least is not the store's.
  std::vector<std::string>& uris = prefixes_[std::string(name)];
  if (uris.empty() || (uris.size() == 1 && uris[0] != uri)) uris.emplace_back(uri);
}

void ReaderThread::warning(std::string message) {
  const std::lock_guard lock(mutex_);
  messages_.warning(std::move(message));
}

void ReaderThread::skipped(std::string message) {
  const std::lock_guard lock(mutex_);
  messages_.skipped(std::move(message));
}

void ReaderThread::progress(uint64_t bytes_done, uint64_t bytes_total) {
  if (must_stop_) throw Stopped();
  const std::lock_guard lock(mutex_);
  news_.bytes_done = bytes_done;
  news_.bytes_total = bytes_total;
}

}  // namespace rqlstore::loader
