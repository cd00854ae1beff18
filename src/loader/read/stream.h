#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <string_view>

namespace rqlstore::read {

inline constexpr size_t kBlockBytes = size_t{64} << 10;

class Stream {
 public:
  Stream() = default;
  Stream(const Stream&) = delete;
  Stream& operator=(const Stream&) = delete;
  virtual ~Stream() = default;

  // The next bytes, valid until the next call. Empty only at the end.
  virtual std::string_view next() = 0;
};

// The bytes of a file or of memory, as the user gave them.
class Origin final : public Stream {
 public:
  // Called for every block, with the offset reached. May throw.
  using Observer = std::function<void(uint64_t)>;

  Origin(std::string_view bytes, Observer observer);
  // Opens a regular file, which messages call `name`.
  Origin(const std::string& path, std::string name, Observer observer);
  ~Origin() override;

  std::string_view next() override;
  uint64_t size() const { return size_; }
  uint64_t offset() const { return offset_; }
  void seek(uint64_t offset) { offset_ = offset; }
  // Reads everything, and leaves the offset where it is.
  uint64_t hash();

 private:
  std::string_view block_at(uint64_t offset, std::string& buffer) const;

  std::string name_;
  Observer observer_;
  std::string_view bytes_;
  int file_ = -1;
  uint64_t size_ = 0;
  uint64_t offset_ = 0;
  uint64_t hash_ = 0;
  std::string buffer_;
};

// A stream whose start can be looked at, and changed, before it is read.
class Lookahead final : public Stream {
 public:
  explicit Lookahead(Stream& source) : source_(source) {}

  // At least `bytes` of the start, or all there is.
  std::string& head(size_t bytes);
  // Whether the head holds all there is.
  bool is_whole() const { return is_whole_; }
  std::string_view next() override;

 private:
  Stream& source_;
  std::string head_;
  size_t served_ = 0;
  bool is_whole_ = false;
};

}  // namespace rqlstore::read
