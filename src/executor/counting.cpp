#include "executor/counting.h"

#include <optional>
#include <utility>

#include "executor/spilled_rows.h"
#include "pg/datum.h"
#include "pg/guard.h"

extern "C" {
#include <common/hashfn.h>
}

namespace rqlstore::executor {

namespace {

using Sort = CountRecipe::Output::Sort;

constexpr int kPartBits = 4;

class Counting : public Operator {
 public:
  Counting(OperatorPtr input, CountRecipe recipe, ExprContext* owner)
      : input_(std::move(input)),
        recipe_(std::move(recipe)),
        owner_(owner),
        counts_(recipe_.outputs.size()),
        output_(recipe_.outputs.size()) {
    if (recipe_.keys.count > 0) keys_.emplace(recipe_.keys);
  }

  void prepare() override { input_->prepare(); }

  void restart(const Restart& how) override {
    input_->restart(how);
    has_read_input_ = false;
    waiting_.clear();
  }

  const Batch* next() override {
    if (!std::exchange(has_read_input_, true)) count_all(*input_, 0);
    while (listed_ == group_count()) {
      if (waiting_.empty()) return nullptr;
      const Part part = std::move(waiting_.back());
      waiting_.pop_back();
      count_all(*part.rows, part.depth);
    }
    pg::check_interrupts();
    output_.size = std::min(kBatchRows, group_count() - listed_);
    for (size_t position = 0; position < recipe_.outputs.size(); ++position) {
      const auto [sort, column] = recipe_.outputs[position];
      for (size_t i = 0; i < output_.size; ++i) {
        const NullableDatum field = keys_ && sort == Sort::kKey
                                        ? keys_->key(listed_ + i, column)
                                        : pg::bigint_field(counts_[position][listed_ + i]);
        output_[position].values[i] = field.value;
        output_[position].nulls[i] = field.isnull;
      }
    }
    listed_ += output_.size;
    return &output_;
  }

 private:
  struct Part {
    std::unique_ptr<SpilledRows> rows;
    uint64_t depth;
  };
  using Parts = std::array<std::unique_ptr<SpilledRows>, 1 << kPartBits>;

  size_t group_count() const { return keys_ ? keys_->size() : 1; }

  template <typename Source>
  void count_all(Source& source, uint64_t depth) {
    listed_ = 0;
    for (std::vector<int64_t>& counts : counts_) counts.assign(keys_ ? 0 : 1, 0);
    if (keys_) keys_->clear();
    Parts parts;
    Positions groups{};
    bool is_full = false;
    while (const Batch* batch = source.next()) {
      if (!keys_) {
        count_in_one_group(*batch);
        continue;
      }
      is_full ? keys_->find(*batch, KeyTable::Nulls::kMatchEachOther, groups) : keys_->add(*batch, groups);
      if (is_full) spill(*batch, groups, depth, parts);
      is_full =
          count(*batch, groups) * sizeof(int64_t) + keys_->bytes() > room_for_a_table() && keys_->size() > 0;
    }
    for (auto& rows : parts) {
      if (rows) waiting_.push_back({std::move(rows), depth + 1});
    }
  }

  void spill(const Batch& batch, const Positions& groups, uint64_t depth, Parts& parts) {
    for (size_t row = 0; keys_ && row < batch.size; ++row) {
      if (groups[row] != KeyTable::kAbsent) continue;
      const uint64_t code = keys_->code(row);
      auto& rows = parts[hash_bytes_uint32_extended(code ^ code >> 32, depth) % parts.size()];
      if (!rows) rows = std::make_unique<SpilledRows>(recipe_.keys, batch.columns.size(), owner_);
      rows->add(batch, row);
    }
  }

  static int64_t share(const Batch& batch, const Column* counted, size_t row) {
    return counted != nullptr && counted->nulls[row] ? 0 : batch.weight(row);
  }

  const Column* counted_column(const Batch& batch, size_t position) const {
    return recipe_.outputs[position].sort == Sort::kValues ? batch.columns[recipe_.outputs[position].column]
                                                           : nullptr;
  }

  void count_in_one_group(const Batch& batch) {
    for (size_t position = 0; position < counts_.size(); ++position) {
      const Column* counted = counted_column(batch, position);
      int64_t total = counts_[position][0];
      for (size_t row = 0; row < batch.size; ++row) total = sum(total, share(batch, counted, row));
      counts_[position][0] = total;
    }
  }

  // Returns how many counters there now are.
  size_t count(const Batch& batch, const Positions& groups) {
    size_t counters = 0;
    for (size_t position = 0; position < counts_.size(); ++position) {
      if (recipe_.outputs[position].sort == Sort::kKey) continue;
      std::vector<int64_t>& counts = counts_[position];
      counts.resize(group_count());
      counters += counts.size();
      const Column* counted = counted_column(batch, position);
      for (size_t row = 0; row < batch.size; ++row) {
        if (groups[row] != KeyTable::kAbsent)
          counts[groups[row]] = sum(counts[groups[row]], share(batch, counted, row));
      }
    }
    return counters;
  }

  OperatorPtr input_;
  CountRecipe recipe_;
  ExprContext* owner_;
  bool has_read_input_ = false;
  std::vector<Part> waiting_;
  std::optional<KeyTable> keys_;
  std::vector<std::vector<int64_t>> counts_;  // by output and group
  size_t listed_ = 0;
  OwnBatch output_;
};

}  // namespace

OperatorPtr counting(OperatorPtr input, CountRecipe recipe, ExprContext* owner) {
  return std::make_unique<Counting>(std::move(input), std::move(recipe), owner);
}

}  // namespace rqlstore::executor
