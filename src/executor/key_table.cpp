#include "executor/key_table.h"

#include <cstring>
#include <utility>

#include "pg/datum.h"

namespace rqlstore::executor {

namespace {

constexpr int kFirstBucketBits = 10;
constexpr double kLeastBytesPerKey = 24;
constexpr uint64_t kOdd = 0x9E3779B97F4A7C15;

uint64_t hash_of(Datum string, bool is_term) {
  const pg::Detoasted value(string);
  return hash_term(is_term ? value.term() : TermView::literal(value.bytes()));
}

bool is_same(Datum left, Datum right, bool are_terms) {
  const pg::Detoasted a(left);
  const pg::Detoasted b(right);
  return a.bytes() == b.bytes() || (are_terms && compare_terms(a.term(), b.term()) == 0);
}

}  // namespace

KeyTable::KeyTable(KeyColumns columns) : columns_(columns) {
  // Memory costs nothing until it is used, and growing copies it.
  const auto expected = static_cast<size_t>(
      std::min(columns.expected, static_cast<double>(room_for_a_table()) / kLeastBytesPerKey));
  entries_.reserve(expected);
  if (!is_one_id()) keys_.reserve(expected * columns.count);
  grow();
}

size_t KeyTable::bytes() const {
  return buckets_.size() * sizeof(uint32_t) + entries_.size() * sizeof(Entry) + keys_.size() * sizeof(Datum) +
         term_bytes_;
}

void KeyTable::clear() {
  entries_.clear();
  keys_.clear();
  terms_.release();
  term_bytes_ = 0;
  bucket_bits_ = 0;
  grow();
}

void KeyTable::encode(const Batch& batch) {
  const size_t rows = batch.size;
  std::fill_n(codes_.begin(), rows, 0);
  std::fill_n(nulls_.begin(), rows, 0);
  for (size_t column = columns_.count; column-- > 0;) {
    const Column& keys = *batch.columns[column];
    const bool is_string = columns_.are_strings[column];
    for (size_t row = 0; row < rows; ++row) {
      const uint64_t value = keys.nulls[row] ? 0
                             : is_string     ? hash_of(keys.values[row], columns_.are_terms[column])
                                             : keys.values[row];
      codes_[row] = codes_[row] * kOdd + value;
      nulls_[row] = nulls_[row] << 1 | static_cast<int>(keys.nulls[row]);
    }
  }
}

// Rows mostly come in the order of their ids, so neighbouring ids get neighbouring buckets.
inline uint32_t& KeyTable::bucket_of(uint64_t code) {
  return buckets_[(code + ((code >> bucket_bits_) * kOdd >> 32)) & (buckets_.size() - 1)];
}

bool KeyTable::has_keys_of(uint32_t number, const Batch& batch, size_t row) const {
  for (size_t column = 0; column < columns_.count; ++column) {
    const Column& keys = *batch.columns[column];
    const Datum kept = keys_[number * columns_.count + column];
    if (!keys.nulls[row] &&
        (columns_.are_strings[column] ? !is_same(kept, keys.values[row], columns_.are_terms[column])
                                      : kept != keys.values[row]))
      return false;
  }
  return true;
}

inline uint32_t KeyTable::look_up(const Batch& batch, size_t row) {
  const uint64_t code = codes_[row];
  for (uint32_t number = bucket_of(code); number != kAbsent; number = entries_[number].next) {
    const Entry& entry = entries_[number];
    if (entry.code == code && entry.nulls == nulls_[row] &&
        (keys_.empty() || has_keys_of(number, batch, row)))
      return number;
  }
  return kAbsent;
}

void KeyTable::grow() {
  constexpr int kBitsOfQuickGrowth = 16;
  bucket_bits_ = std::max(bucket_bits_ + (bucket_bits_ < kBitsOfQuickGrowth ? 2 : 1), kFirstBucketBits);
  buckets_.assign(size_t{1} << bucket_bits_, kAbsent);
  for (uint32_t number = 0; number < size(); ++number)
    entries_[number].next = std::exchange(bucket_of(entries_[number].code), number);
}

void KeyTable::keep_keys(const Batch& batch, size_t row) {
  for (size_t column = 0; column < columns_.count; ++column) {
    const Column& keys = *batch.columns[column];
    Datum& kept = keys_.emplace_back(keys.values[row]);
    if (keys.nulls[row] || !columns_.are_strings[column]) continue;
    const char* term = DatumGetPointer(kept);
    const size_t size = VARSIZE_ANY(term);
    kept =
        PointerGetDatum(memcpy(terms_.allocate(size, VARATT_IS_1B(term) ? 1 : alignof(int32)), term, size));
    term_bytes_ += size;
  }
}

void KeyTable::add(const Batch& batch, Positions& numbers) {
  encode(batch);
  if (size() + batch.size > buckets_.size()) grow();
  const bool keeps_keys = !is_one_id();
  for (size_t row = 0, rows = batch.size; row < rows; ++row) {
    if ((numbers[row] = look_up(batch, row)) != kAbsent) continue;
    numbers[row] = size();
    entries_.push_back({codes_[row], std::exchange(bucket_of(codes_[row]), numbers[row]), nulls_[row]});
    if (keeps_keys) keep_keys(batch, row);
  }
}

void KeyTable::find(const Batch& batch, Nulls nulls, Positions& numbers) {
  encode(batch);
  for (size_t row = 0, rows = batch.size; row < rows; ++row)
    numbers[row] = nulls_[row] != 0 && nulls == Nulls::kMatchNothing ? kAbsent : look_up(batch, row);
}

NullableDatum KeyTable::key(uint32_t number, size_t column) const {
  const Entry& entry = entries_[number];
  return {keys_.empty() ? entry.code : keys_[number * columns_.count + column],
          (entry.nulls >> column & 1) != 0};
}

}  // namespace rqlstore::executor
