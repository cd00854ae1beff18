#pragma once

#include <bitset>
#include <memory_resource>

#include "executor/batch.h"

namespace rqlstore::executor {

inline constexpr int kMostKeys = 8;

// The first columns of a batch, which are bigints, terms or strings of bytes.
struct KeyColumns {
  size_t count = 0;
  std::bitset<kMostKeys> are_strings;  // terms too
  std::bitset<kMostKeys> are_terms;
  // Of distinct keys, roughly.
  double expected = 0;
};

// Numbers the distinct keys of some rows, from 0.
class KeyTable {
 public:
  static constexpr uint32_t kAbsent = UINT32_MAX;

  enum class Nulls : uint8_t { kMatchEachOther, kMatchNothing };

  explicit KeyTable(KeyColumns columns);

  size_t size() const { return entries_.size(); }
  size_t bytes() const;
  void add(const Batch& batch, Positions& numbers);
  void find(const Batch& batch, Nulls nulls, Positions& numbers);
  NullableDatum key(uint32_t number, size_t column) const;
  // A hash of a row of the last batch.
  uint64_t code(size_t row) const { return codes_[row]; }
  void clear();

 private:
  struct [[gnu::packed]] Entry {
    uint64_t code;
    uint32_t next;
    uint8_t nulls;  // a bit for each column
  };

  // The code is then the key.
  bool is_one_id() const { return columns_.count == 1 && columns_.are_strings.none(); }
  void encode(const Batch& batch);
  uint32_t& bucket_of(uint64_t code);
  uint32_t look_up(const Batch& batch, size_t row);
  bool has_keys_of(uint32_t number, const Batch& batch, size_t row) const;
  void keep_keys(const Batch& batch, size_t row);
  void grow();

  KeyColumns columns_;
  int bucket_bits_ = 0;
  std::vector<uint32_t> buckets_;
  std::vector<Entry> entries_;
  std::vector<Datum> keys_;
  std::pmr::monotonic_buffer_resource terms_;
  size_t term_bytes_ = 0;
  std::array<uint64_t, kBatchRows> codes_;
  std::array<uint8_t, kBatchRows> nulls_;
};

}  // namespace rqlstore::executor
