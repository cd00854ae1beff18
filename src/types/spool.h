#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <string>
#include <string_view>

namespace rqlstore {

// An open file that has no name, and that its taker must close.
struct Scratch {
  int descriptor = -1;
  uint64_t most_bytes = UINT64_MAX;
};

// Bytes that are kept to be read later: in memory while they are few, and otherwise in a file.
class Spool {
 public:
  explicit Spool(std::function<Scratch()> open) : open_(std::move(open)) {}
  ~Spool();
  Spool(const Spool&) = delete;
  Spool& operator=(const Spool&) = delete;

  uint64_t size() const { return written_ + tail_.size(); }
  void append(std::string_view bytes);
  void clear();
  // Some bytes from the offset on, valid until the next call. Empty only at the end.
  std::string_view piece_at(uint64_t offset);
  void read(uint64_t offset, size_t size, char* out);

 private:
  struct Page {
    uint64_t start = 0;
    std::string bytes;
  };

  std::function<Scratch()> open_;
  Scratch file_;
  uint64_t written_ = 0;
  std::string tail_;
  std::array<Page, 64> pages_;
};

}  // namespace rqlstore
