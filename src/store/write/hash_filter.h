#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <vector>

namespace rqlstore::store {

// A Bloom filter of 64-bit hashes, with each one's bits in one word. When it fills up, it only says no less
// often.
class HashFilter {
 public:
  explicit HashFilter(size_t bytes) : words_(std::bit_floor(std::max<size_t>(bytes / sizeof(uint64_t), 1))) {}

  void add(uint64_t hash) { words_[position(hash)] |= bits(hash); }
  bool may_contain(uint64_t hash) const { return (words_[position(hash)] & bits(hash)) == bits(hash); }

 private:
  size_t position(uint64_t hash) const { return (hash >> 18) & (words_.size() - 1); }
  static uint64_t bits(uint64_t hash) {
    return uint64_t{1} << (hash & 63) | uint64_t{1} << ((hash >> 6) & 63) |
           uint64_t{1} << ((hash >> 12) & 63);
  }

  std::vector<uint64_t> words_;
};

}  // namespace rqlstore::store
