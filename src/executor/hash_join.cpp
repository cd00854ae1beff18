#include "executor/hash_join.h"

#include <utility>

#include "pg/guard.h"
#include "pg/memory.h"

extern "C" {
#include <utils/datum.h>
#include <utils/lsyscache.h>
}

namespace rqlstore::executor {

namespace {

constexpr uint32_t kAbsent = KeyTable::kAbsent;

// Where nothing but the keys is wanted of the inner rows, those with the same keys are one row with a weight.
// A join is then counted without being listed.
class HashJoin : public Operator {
 public:
  HashJoin(OperatorPtr outer, OperatorPtr inner, JoinRecipe recipe)
      : outer_(std::move(outer)),
        inner_(std::move(inner)),
        recipe_(std::move(recipe)),
        memory_(pg::new_small_context(CurrentMemoryContext)),
        width_(recipe_.inner_types.size()),
        keys_(recipe_.keys),
        output_(recipe_.outputs.size()) {
    for (const Oid type : recipe_.inner_types)
      lengths_.push_back(pg::call([type] { return get_typbyval(type) ? int16{0} : get_typlen(type); }));
    const auto rows = static_cast<size_t>(std::min(
        recipe_.keys.expected,
        static_cast<double>(room_for_a_table()) / static_cast<double>(sizeof(Datum) * (width_ + 2))));
    width_ == 0 ? weights_.reserve(rows) : next_row_.reserve(rows);
    values_.reserve(rows * width_);
  }

  void restart(const Restart& how) override {
    outer_->restart(how);
    probing_ = nullptr;
    row_ = 0;
    unlisted_ = kAbsent;
    if (is_built_ && how.keeps_tables && !bms_overlap(how.changed, recipe_.inner_parameters)) return;
    is_built_ = false;
    MemoryContextReset(memory_);
    inner_->restart(how);
  }

  void prepare() override {
    if (!std::exchange(is_built_, true)) build();
    if (recipe_.type == JOIN_RIGHT) is_matched_.assign(keys_.size(), 0);
    is_outer_done_ = keys_.size() == 0 && recipe_.type != JOIN_LEFT && recipe_.type != JOIN_ANTI;
    if (!is_outer_done_) outer_->prepare();
  }

  const Batch* next() override {
    pg::check_interrupts();
    if (!is_outer_done_ && (probing_ == nullptr || row_ == probing_->size)) {
      probing_ = outer_->next();
      is_outer_done_ = probing_ == nullptr;
      row_ = 0;
      if (!is_outer_done_) keys_.find(*probing_, KeyTable::Nulls::kMatchNothing, groups_);
    }
    if (is_outer_done_ && row_ == is_matched_.size()) return nullptr;
    output_.size = is_outer_done_ ? list_unmatched() : list_matches();
    fill_output();
    return &output_;
  }

 private:
  void build() {
    keys_.clear();
    first_row_.clear();
    next_row_.clear();
    weights_.clear();
    copied_bytes_ = 0;

    inner_->prepare();
    while (const Batch* batch = inner_->next()) {
      keys_.add(*batch, groups_);
      width_ == 0 ? add_weights(*batch) : add_rows(*batch);
      if (bytes() > room_for_a_table()) throw OutOfRoom{};
    }
  }

  size_t bytes() const {
    return keys_.bytes() + copied_bytes_ + weights_.size() * sizeof(int64_t) +
           (first_row_.size() + next_row_.size()) * sizeof(uint32_t) + values_.size() * (sizeof(Datum) + 1);
  }

  void add_weights(const Batch& batch) {
    weights_.resize(keys_.size());
    for (size_t row = 0; row < batch.size; ++row)
      weights_[groups_[row]] = sum(weights_[groups_[row]], batch.weight(row));
  }

  void add_rows(const Batch& batch) {
    const size_t start = next_row_.size();
    first_row_.resize(keys_.size(), kAbsent);
    next_row_.resize(start + batch.size);
    values_.resize(next_row_.size() * width_);
    nulls_.resize(values_.size());
    for (size_t row = 0; row < batch.size; ++row) {
      next_row_[start + row] = std::exchange(first_row_[groups_[row]], start + row);
      if (batch.weight(row) == 1) continue;
      weights_.resize(start + row, 1);
      weights_.push_back(batch.weight(row));
    }
    for (size_t column = 0; column < width_; ++column)
      keep(*batch.columns[recipe_.keys.count + column], column, start, batch.size);
  }

  void keep(const Column& source, size_t column, size_t start, size_t count) {
    const pg::ContextSwitch to_table(memory_);
    pg::call([&, length = lengths_[column]] {
      for (size_t row = 0, at = start * width_ + column; row < count; ++row, at += width_) {
        nulls_[at] = static_cast<uint8_t>(source.nulls[row]);
        values_[at] = source.values[row];
        if (length == 0 || source.nulls[row]) continue;
        values_[at] = datumCopy(source.values[row], false, length);
        copied_bytes_ += GetMemoryChunkSpace(DatumGetPointer(values_[at]));
      }
    });
  }

  // Lists a group's rows from where the last batch ended. False if this one is full first.
  bool list_group(uint32_t group, size_t& count) {
    uint32_t inner = unlisted_ != kAbsent ? unlisted_ : width_ == 0 ? group : first_row_[group];
    for (; inner != kAbsent && count < kBatchRows; inner = width_ == 0 ? kAbsent : next_row_[inner]) {
      outer_rows_[count] = row_;
      inner_rows_[count++] = inner;
    }
    unlisted_ = inner;
    return inner == kAbsent;
  }

  size_t list_matches() {
    const JoinType type = recipe_.type;
    size_t count = 0;
    // An outer row gives at most one, so no branch depends on the data.
    if (type == JOIN_SEMI || type == JOIN_ANTI || (width_ == 0 && type != JOIN_RIGHT)) {
      for (size_t row = 0, rows = probing_->size; row < rows; ++row) {
        outer_rows_[count] = row;
        inner_rows_[count] = width_ == 0 || groups_[row] == kAbsent ? groups_[row] : first_row_[groups_[row]];
        count += static_cast<size_t>(type == JOIN_LEFT || (groups_[row] == kAbsent) == (type == JOIN_ANTI));
      }
      row_ = probing_->size;
      return count;
    }
    for (; row_ < probing_->size && count < kBatchRows; ++row_) {
      const uint32_t group = groups_[row_];
      if (group != kAbsent) {
        if (type == JOIN_RIGHT) is_matched_[group] = 1;
        if (!list_group(group, count)) break;
      } else if (type == JOIN_LEFT) {
        outer_rows_[count] = row_;
        inner_rows_[count++] = kAbsent;
      }
    }
    return count;
  }

  size_t list_unmatched() {
    size_t count = 0;
    while (row_ < is_matched_.size() && (is_matched_[row_] != 0 || list_group(row_, count))) ++row_;
    return count;
  }

  void fill_output() {
    const size_t count = output_.size;
    Weights& weights = output_.own_weights();
    for (size_t i = 0; i < count; ++i)
      weights[i] =
          inner_rows_[i] >= weights_.size() || recipe_.type == JOIN_SEMI ? 1 : weights_[inner_rows_[i]];
    if (!is_outer_done_ && probing_->weights != nullptr) {
      for (size_t i = 0; i < count; ++i)
        weights[i] = product(weights[i], (*probing_->weights)[outer_rows_[i]]);
    }
    for (size_t position = 0; position < recipe_.outputs.size(); ++position) {
      const auto [is_inner, column] = recipe_.outputs[position];
      Column& target = output_[position];
      if (!is_inner) {
        is_outer_done_
            ? target.nulls.fill(true)
            : output_.gather(position, *probing_->columns[recipe_.keys.count + column], outer_rows_);
        continue;
      }
      for (size_t i = 0; i < count; ++i) {
        const size_t at = inner_rows_[i] * width_ + column;
        target.nulls[i] = inner_rows_[i] == kAbsent || nulls_[at] != 0;
        target.values[i] = target.nulls[i] ? 0 : values_[at];
      }
    }
  }

  OperatorPtr outer_;
  OperatorPtr inner_;
  JoinRecipe recipe_;
  MemoryContext memory_;
  size_t width_;
  std::vector<int16> lengths_;  // zero for a type that is passed by value

  bool is_built_ = false;
  KeyTable keys_;
  std::vector<uint32_t> first_row_;
  std::vector<uint8_t> is_matched_;
  std::vector<uint32_t> next_row_;
  std::vector<int64_t> weights_;  // the rows beyond its end occur once
  std::vector<Datum> values_;
  std::vector<uint8_t> nulls_;
  size_t copied_bytes_ = 0;

  const Batch* probing_ = nullptr;
  bool is_outer_done_ = false;
  size_t row_ = 0;  // of the outer batch, and afterwards a group
  uint32_t unlisted_ = kAbsent;
  Positions groups_{};
  Positions outer_rows_{};
  Positions inner_rows_{};
  OwnBatch output_;
};

}  // namespace

bool is_batched(JoinType type) {
  return type == JOIN_INNER || type == JOIN_LEFT || type == JOIN_RIGHT || type == JOIN_SEMI ||
         type == JOIN_ANTI;
}

OperatorPtr hash_join(OperatorPtr outer, OperatorPtr inner, JoinRecipe recipe) {
  return std::make_unique<HashJoin>(std::move(outer), std::move(inner), std::move(recipe));
}

}  // namespace rqlstore::executor
