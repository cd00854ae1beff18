#include "executor/evaluation.h"

#include <numeric>
#include <optional>

#include "pg/guard.h"
#include "pg/memory.h"
#include "pg/nodes.h"

extern "C" {
#include <executor/executor.h>
#include <nodes/makefuncs.h>
#include <nodes/nodeFuncs.h>
#include <utils/fmgroids.h>
}

namespace rqlstore::executor {

namespace {

bool is_leaf(const Node* node) { return IsA(node, Var) || IsA(node, Aggref); }

// Negative if it is none.
int position_of(const void* expression, const List* leaves) {
  const Node* bare = pg::without_relabeling(const_cast<void*>(expression));
  for (int i = 0; is_leaf(bare) && i < list_length(leaves); ++i) {
    if (equal(bare, list_nth(leaves, i))) return i;
  }
  return -1;
}

bool collect_leaves(Node* node, List** leaves) {
  if (node == nullptr) return false;
  if (!is_leaf(node)) return expression_tree_walker(node, pg::walker(collect_leaves), leaves);
  if (position_of(node, *leaves) < 0) *leaves = lappend(*leaves, node);
  return false;
}

Node* read_from_slot(Node* node, List* leaves) {
  if (node == nullptr) return nullptr;
  if (!is_leaf(node)) return expression_tree_mutator(node, pg::walker(read_from_slot), leaves);
  return pg::as_node(makeVar(1, static_cast<AttrNumber>(position_of(node, leaves) + 1), exprType(node),
                             exprTypmod(node), exprCollation(node), 0));
}

// A condition that needs no function call.
struct Test {
  enum class Sort : uint8_t { kIsNull, kIsNotNull, kEqual, kDifferent };

  Sort sort;
  int column;
  int other_column = -1;
  ExprState* other = nullptr;  // if it is no column
  NullableDatum constant = {};
};

// An expression, and the leaves that it reads.
struct Compiled {
  ExprState* state;
  std::vector<int> columns;
  // A condition on one id alone remembers its results: twice the id, plus one for true.
  bool is_of_one_id = false;
  std::vector<uint64_t> verdicts = {};
};

constexpr size_t kMostVerdicts = size_t{1} << 17;
constexpr size_t kRowsBeforeVerdicts = 20000;

class Evaluation : public Operator {
 public:
  Evaluation(OperatorPtr input, const List* leaves, const List* conditions, const List* outputs,
             PlanState* owner)
      : input_(std::move(input)),
        leaves_(const_cast<List*>(leaves)),
        owner_(owner),
        own_(list_length(outputs)) {
    for (Node* condition : pg::items<Node>(conditions)) {
      // PostgreSQL has put the conditions in an order that is safe.
      const auto test = conditions_.empty() ? as_test(condition) : std::nullopt;
      test ? tests_.push_back(*test) : conditions_.push_back(compile(condition));
    }
    for (Node* output : pg::items<Node>(outputs)) {
      const int column = position_of(output, leaves);
      outputs_.push_back(column >= 0 ? Compiled{nullptr, {column}} : compile(output));
    }
    output_.columns = own_.columns;
  }

  void prepare() override {
    for (Test& test : tests_) {
      if (test.other == nullptr) continue;
      test.constant.value =
          pg::call([&] { return ExecEvalExpr(test.other, owner_->ps_ExprContext, &test.constant.isnull); });
    }
    input_->prepare();
  }

  void restart(const Restart& how) override {
    for (Compiled& condition : conditions_) condition.verdicts.clear();
    rows_seen_ = waiting_ = 0;
    input_->restart(how);
  }

  const Batch* next() override {
    if (waiting_ > 0) {
      std::copy_n(rows_.begin() + static_cast<ptrdiff_t>(output_.size), waiting_, rows_.begin());
    } else if (!choose_rows()) {
      return nullptr;
    }
    const size_t count = context_ == nullptr ? waiting_ : pg::call([this] { return compute_outputs(); });
    waiting_ -= count;
    const bool keeps_all = count == batch_->size;
    output_.size = own_.size = count;
    for (size_t i = 0; i < outputs_.size(); ++i) {
      if (outputs_[i].state != nullptr) continue;
      const Column* source = batch_->columns[outputs_[i].columns[0]];
      if (!keeps_all) own_.gather(i, *source, rows_);
      output_.columns[i] = keeps_all ? source : own_.columns[i];
    }
    output_.weights = batch_->weights;
    if (batch_->weights != nullptr && !keeps_all) {
      Weights& weights = own_.own_weights();
      for (size_t i = 0; i < count; ++i) weights[i] = (*batch_->weights)[rows_[i]];
      output_.weights = &weights;
    }
    return &output_;
  }

 private:
  // False at the end of the input.
  bool choose_rows() {
    if ((batch_ = input_->next()) == nullptr) return false;
    waiting_ = batch_->size;
    if (context_ != nullptr || !tests_.empty())
      std::iota(rows_.begin(), rows_.begin() + static_cast<ptrdiff_t>(waiting_), 0);
    for (const Test& test : tests_) waiting_ = apply(test, *batch_, waiting_);
    rows_seen_ += waiting_;
    for (Compiled& condition : conditions_) {
      if (condition.is_of_one_id && rows_seen_ > kRowsBeforeVerdicts)
        condition.verdicts.resize(kMostVerdicts);
      const pg::ContextSwitch to_row(context_->ecxt_per_tuple_memory);
      waiting_ = pg::call(
          [&] { return keep_if(waiting_, [&](uint32_t row) { return passes(condition, *batch_, row); }); });
    }
    return true;
  }

  std::optional<Test> as_test(Node* condition) {
    if (IsA(condition, NullTest) && !castNode(NullTest, condition)->argisrow) {
      const auto* test = castNode(NullTest, condition);
      const int column = position_of(test->arg, leaves_);
      if (column < 0) return std::nullopt;
      return Test{test->nulltesttype == IS_NULL ? Test::Sort::kIsNull : Test::Sort::kIsNotNull, column};
    }
    const auto* comparison = reinterpret_cast<OpExpr*>(condition);
    if (!IsA(condition, OpExpr) || (comparison->opfuncid != F_INT8EQ && comparison->opfuncid != F_INT8NE))
      return std::nullopt;
    Node* left = pg::as_node(linitial(comparison->args));
    Node* right = pg::as_node(lsecond(comparison->args));
    if (position_of(left, leaves_) < 0) std::swap(left, right);
    Test test{comparison->opfuncid == F_INT8EQ ? Test::Sort::kEqual : Test::Sort::kDifferent,
              position_of(left, leaves_), position_of(right, leaves_)};
    if (test.column < 0 || (test.other_column < 0 && !IsA(right, Const) && !IsA(right, Param)))
      return std::nullopt;
    if (test.other_column >= 0) return test;
    test.other = pg::call([&] { return ExecInitExpr(reinterpret_cast<Expr*>(right), owner_); });
    return test;
  }

  Compiled compile(Node* expression) {
    Compiled compiled{};
    const List* read = pg::call([&] {
      if (context_ == nullptr) {
        context_ = CreateExprContext(owner_->state);
        context_->ecxt_scantuple = MakeTupleTableSlot(ExecTypeFromExprList(leaves_), &TTSOpsVirtual);
        ExecStoreAllNullTuple(context_->ecxt_scantuple);
      }
      // Without a parent, since the slot is none of a plan node's.
      compiled.state = ExecInitExprWithParams(reinterpret_cast<Expr*>(read_from_slot(expression, leaves_)),
                                              context_->ecxt_param_list_info);
      return with_leaves(NIL, lappend(NIL, expression));
    });
    for (const Node* leaf : pg::items<Node>(read)) compiled.columns.push_back(position_of(leaf, leaves_));
    compiled.is_of_one_id = list_length(read) == 1 && exprType(pg::as_node(linitial(read))) == INT8OID;
    return compiled;
  }

  template <typename Passes>
  size_t keep_if(size_t count, Passes passes) {
    size_t kept = 0;
    for (size_t i = 0; i < count; ++i) {
      const uint32_t row = rows_[kept] = rows_[i];
      kept += static_cast<size_t>(passes(row));
    }
    return kept;
  }

  size_t apply(const Test& test, const Batch& batch, size_t count) {
    const Column& left = *batch.columns[test.column];
    if (test.sort == Test::Sort::kIsNull || test.sort == Test::Sort::kIsNotNull)
      return keep_if(count, [&, wanted = test.sort == Test::Sort::kIsNull](uint32_t row) {
        return left.nulls[row] == wanted;
      });
    const bool wanted = test.sort == Test::Sort::kEqual;
    if (test.other_column < 0) {
      if (test.constant.isnull) return 0;
      return keep_if(count, [&, constant = test.constant.value](uint32_t row) {
        return !left.nulls[row] && (left.values[row] == constant) == wanted;
      });
    }
    const Column& right = *batch.columns[test.other_column];
    return keep_if(count, [&](uint32_t row) {
      return !left.nulls[row] && !right.nulls[row] && (left.values[row] == right.values[row]) == wanted;
    });
  }

  NullableDatum value_of(const Compiled& expression, const Batch& batch, uint32_t row) {
    TupleTableSlot* slot = context_->ecxt_scantuple;
    for (const int column : expression.columns) {
      slot->tts_values[column] = batch.columns[column]->values[row];
      slot->tts_isnull[column] = batch.columns[column]->nulls[row];
    }
    NullableDatum result{};
    result.value = ExecEvalExpr(expression.state, context_, &result.isnull);
    return result;
  }

  bool passes(Compiled& condition, const Batch& batch, uint32_t row) {
    const auto test = [&] {
      const NullableDatum truth = value_of(condition, batch, row);
      MemoryContextReset(context_->ecxt_per_tuple_memory);
      return !truth.isnull && DatumGetBool(truth.value);
    };
    if (condition.verdicts.empty()) return test();
    const Column& ids = *batch.columns[condition.columns[0]];
    if (ids.nulls[row] || DatumGetInt64(ids.values[row]) <= 0) return test();
    uint64_t& verdict = condition.verdicts[ids.values[row] % kMostVerdicts];
    if (verdict / 2 != ids.values[row]) verdict = ids.values[row] * 2 + (test() ? 1 : 0);
    return verdict % 2 == 1;
  }

  // Returns for how many of the rows there was room. Runs inside pg::call().
  size_t compute_outputs() {
    MemoryContext memory = context_->ecxt_per_tuple_memory;
    MemoryContextReset(memory);
    MemoryContext outer = MemoryContextSwitchTo(memory);
    size_t count = 0;
    for (; count < waiting_ && (count == 0 || memory->mem_allocated < kBatchBytes); ++count) {
      for (size_t position = 0; position < outputs_.size(); ++position) {
        if (outputs_[position].state == nullptr) continue;
        const NullableDatum result = value_of(outputs_[position], *batch_, rows_[count]);
        own_[position].values[count] = result.value;
        own_[position].nulls[count] = result.isnull;
      }
    }
    MemoryContextSwitchTo(outer);
    return count;
  }

  OperatorPtr input_;
  List* leaves_;
  PlanState* owner_;
  ExprContext* context_ = nullptr;
  std::vector<Test> tests_;
  std::vector<Compiled> conditions_;
  std::vector<Compiled> outputs_;
  size_t rows_seen_ = 0;
  const Batch* batch_ = nullptr;
  // Its rows that passed, and how many of them have not been given yet.
  Positions rows_{};
  size_t waiting_ = 0;
  OwnBatch own_;
  Batch output_;
};

}  // namespace

List* with_leaves(List* leaves, const List* expressions) {
  collect_leaves(pg::as_node(const_cast<List*>(expressions)), &leaves);
  return leaves;
}

OperatorPtr evaluation(OperatorPtr input, const List* leaves, const List* conditions, const List* outputs,
                       PlanState* owner) {
  if (conditions == NIL && equal(leaves, outputs)) return input;
  return std::make_unique<Evaluation>(std::move(input), leaves, conditions, outputs, owner);
}

}  // namespace rqlstore::executor
