#include "executor/sources.h"

#include "executor/heap_pages.h"
#include "pg/guard.h"
#include "pg/memory.h"

extern "C" {
#include <access/tableam.h>
#include <executor/executor.h>
#include <utils/datum.h>
}

namespace rqlstore::executor {

namespace {

class TablePages : public Operator {
 public:
  TablePages(ScanState* scan, const std::vector<int>& columns)
      : scan_(scan),
        targets_(RelationGetNumberOfAttributes(scan->ss_currentRelation)),
        storage_(columns.size()) {
    for (size_t i = 0; i < columns.size(); ++i) {
      Column*& target = targets_[columns[i] - 1];
      if (target == nullptr) target = &storage_[i];
      storage_.columns[i] = target;
    }
  }

  void prepare() override {}

  void restart(const Restart& /*how*/) override {
    if (scan_->ss_currentScanDesc != nullptr)
      pg::call([this] { table_rescan(scan_->ss_currentScanDesc, nullptr); });
  }

  // The node ends the scan, and a parallel plan has begun it.
  const Batch* next() override {
    TableScanDesc& scan = scan_->ss_currentScanDesc;
    if (scan == nullptr)
      scan = pg::call([this] {
        return table_beginscan(scan_->ss_currentRelation, scan_->ps.state->es_snapshot, 0, nullptr);
      });
    storage_.size = read_page(scan, targets_);
    return storage_.size == 0 ? nullptr : &storage_;
  }

 private:
  ScanState* scan_;
  std::vector<Column*> targets_;
  OwnBatch storage_;
};

class NodeRows : public Operator {
 public:
  NodeRows(PlanState* node, std::vector<int> columns)
      : node_(node),
        columns_(std::move(columns)),
        memory_(pg::new_small_context(CurrentMemoryContext)),
        output_(columns_.size()) {}

  void prepare() override {}

  void restart(const Restart& how) override {
    is_done_ = false;
    pg::call([=, this] {
      if (how.changed != nullptr) UpdateChangedParamSet(node_, const_cast<Bitmapset*>(how.changed));
      // With changed parameters, it starts again by itself.
      if (node_->chgParam == nullptr) ExecReScan(node_);
    });
  }

  const Batch* next() override {
    if (is_done_) return nullptr;
    pg::call([this] {
      MemoryContextReset(memory_);
      for (output_.size = 0; output_.size < most_rows_ && memory_->mem_allocated < kBatchBytes && !is_done_;)
        take(ExecProcNode(node_));
    });
    // Starting small spares rows that a LIMIT does not need.
    most_rows_ = std::min(most_rows_ * 2, kBatchRows);
    return &output_;
  }

 private:
  void take(TupleTableSlot* slot) {
    is_done_ = TupIsNull(slot);
    if (is_done_) return;
    const size_t row = output_.size++;
    MemoryContext outer = MemoryContextSwitchTo(memory_);
    for (size_t i = 0; i < columns_.size(); ++i) {
      const FormData_pg_attribute* type = TupleDescAttr(slot->tts_tupleDescriptor, columns_[i] - 1);
      const Datum value = slot_getattr(slot, columns_[i], &output_[i].nulls[row]);
      output_[i].values[row] =
          type->attbyval || output_[i].nulls[row] ? value : datumCopy(value, false, type->attlen);
    }
    MemoryContextSwitchTo(outer);
  }

  PlanState* node_;
  std::vector<int> columns_;
  MemoryContext memory_;
  size_t most_rows_ = 4;
  bool is_done_ = false;
  OwnBatch output_;
};

class Concatenation : public Operator {
 public:
  explicit Concatenation(std::vector<OperatorPtr> inputs) : inputs_(std::move(inputs)) {}

  void prepare() override {
    for (const OperatorPtr& input : inputs_) input->prepare();
  }

  void restart(const Restart& how) override {
    current_ = 0;
    for (const OperatorPtr& input : inputs_) input->restart(how);
  }

  const Batch* next() override {
    for (; current_ < inputs_.size(); ++current_) {
      if (const Batch* batch = inputs_[current_]->next()) return batch;
    }
    return nullptr;
  }

 private:
  std::vector<OperatorPtr> inputs_;
  size_t current_ = 0;
};

class Measured : public Operator {
 public:
  Measured(OperatorPtr input, Instrumentation* meter) : input_(std::move(input)), meter_(meter) {}

  void prepare() override {
    start();
    try {
      input_->prepare();
    } catch (const OutOfRoom&) {
      stop(0);
      throw;
    }
    stop(0);
  }

  void restart(const Restart& how) override {
    pg::call([this] { InstrEndLoop(meter_); });
    input_->restart(how);
  }

  const Batch* next() override {
    start();
    const Batch* batch = input_->next();
    double rows = 0;
    for (size_t i = 0; batch != nullptr && i < batch->size; ++i)
      rows += static_cast<double>(batch->weight(i));
    stop(rows);
    return batch;
  }

 private:
  void start() {
    pg::call([this] { InstrStartNode(meter_); });
  }

  void stop(double rows) {
    pg::call([=, this] { InstrStopNode(meter_, rows); });
  }

  OperatorPtr input_;
  Instrumentation* meter_;
};

}  // namespace

OperatorPtr table_pages(SeqScanState* scan, const std::vector<int>& columns) {
  return std::make_unique<TablePages>(&scan->ss, columns);
}

OperatorPtr node_rows(PlanState* node, std::vector<int> columns) {
  return std::make_unique<NodeRows>(node, std::move(columns));
}

OperatorPtr concatenation(std::vector<OperatorPtr> inputs) {
  return std::make_unique<Concatenation>(std::move(inputs));
}

OperatorPtr measured(OperatorPtr input, Instrumentation* meter) {
  return meter == nullptr ? std::move(input) : std::make_unique<Measured>(std::move(input), meter);
}

}  // namespace rqlstore::executor
