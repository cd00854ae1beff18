#pragma once

#include <pthread.h>

#include <atomic>
#include <chrono>
#include <condition_variable>
#include <exception>
#include <memory>
#include <mutex>

#include "loader/read/reader.h"
#include "loader/report.h"
#include "store/write/batch.h"
#include "store/write/prefixes.h"

namespace rqlstore::loader {

// Reads a source into sorted batches while the backend stores them. The thread never calls PostgreSQL and
// takes no signals.
class ReaderThread : private read::Sink {
 public:
  using FindContext = std::function<std::optional<read::RemoteContext>(const std::string&)>;

  struct News {
    std::unique_ptr<store::Batch> batch;
    std::vector<std::string> messages;
    uint64_t bytes_done = 0;
    uint64_t bytes_total = 0;
    std::exception_ptr error;
    bool is_last = false;
    // What the thread cannot do itself, and waits for. The backend must call it.
    std::function<void()> errand;
  };

  ReaderThread(read::Source source, read::Options options, size_t batch_bytes, int message_cap,
               FindContext find_context);
  ~ReaderThread() override { stop(); }
  ReaderThread(const ReaderThread&) = delete;
  ReaderThread& operator=(const ReaderThread&) = delete;

  // Returns when there is a batch, at the end, or after `patience`.
  News wait(std::chrono::milliseconds patience);
  // Ends the thread and waits for it.
  void stop() noexcept;

  // Valid after the last news.
  const Counts& counts() const { return counts_; }
  const store::DeclaredPrefixes& prefixes() const { return prefixes_; }

 private:
  void run() noexcept;
  void hand_over(bool is_last);
  void on_backend(const std::function<void()>& errand);

  void statement(const read::Statement& statement) override;
  void prefix(std::string_view name, std::string_view uri) override;
  void warning(std::string message) override;
  void skipped(std::string message) override;
  void progress(uint64_t bytes_done, uint64_t bytes_total) override;
  std::optional<read::RemoteContext> context(const std::string& url) override;
  Scratch scratch() override;

  const read::Source source_;
  const read::Options options_;
  const size_t batch_bytes_;
  const FindContext find_context_;
  const std::exception_ptr out_of_memory_ = std::make_exception_ptr(std::bad_alloc());
  pthread_t thread_{};
  bool is_running_ = false;

  // The thread's own.
  std::unique_ptr<store::Batch> filling_ = std::make_unique<store::Batch>();
  size_t target_bytes_;
  Counts counts_;
  store::DeclaredPrefixes prefixes_;

  std::atomic<bool> must_stop_ = false;
  std::mutex mutex_;
  std::condition_variable changed_;
  News news_;
  Messages messages_;
};

}  // namespace rqlstore::loader
