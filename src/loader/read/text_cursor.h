#pragma once

#include <string>
#include <string_view>

#include "loader/read/document.h"
#include "loader/read/stream.h"

namespace rqlstore::read {

// A window on a stream of whole UTF-8 characters. Lines are counted only when a position is asked for.
class TextCursor {
 public:
  static constexpr int kEnd = -1;

  explicit TextCursor(Stream& text) : text_(text) {}

  int peek(size_t ahead = 0) {
    while (at_ + ahead >= buffer_.size()) {
      if (!refill()) return kEnd;
    }
    return static_cast<unsigned char>(buffer_[at_ + ahead]);
  }
  // What has been fetched and not skipped: at least as far as the last peek, and the rest of that character.
  std::string_view available() const { return {buffer_.data() + at_, buffer_.size() - at_}; }
  void skip(size_t bytes = 1) { at_ += bytes; }

  void mark() { mark_ = at_; }
  Position marked_position() {
    if (mark_ != kPassed) {
      count_to(std::exchange(mark_, kPassed));
      marked_ = counted_position_;
    }
    return marked_;
  }

 private:
  static constexpr size_t kPassed = SIZE_MAX;

  void count_to(size_t offset) {
    counted_position_.advance(std::string_view(buffer_).substr(counted_, offset - counted_));
    counted_ = offset;
  }

  [[gnu::noinline]] bool refill() {
    const std::string_view block = text_.next();
    if (block.empty()) return false;
    marked_position();
    count_to(at_);
    buffer_.erase(0, at_).append(block);
    at_ = counted_ = 0;
    return true;
  }

  Stream& text_;
  std::string buffer_;
  size_t at_ = 0;
  size_t mark_ = kPassed;
  size_t counted_ = 0;
  Position counted_position_;
  Position marked_;
};

}  // namespace rqlstore::read
