#include "query/selectivity.h"

#include <algorithm>
#include <new>
#include <span>
#include <utility>

#include "pg/guard.h"
#include "pg/nodes.h"

extern "C" {
#include <access/htup_details.h>
#include <access/transam.h>
#include <catalog/pg_statistic.h>
#include <optimizer/paths.h>
#include <utils/fmgroids.h>
#include <utils/lsyscache.h>
#include <utils/selfuncs.h>
}

// PostgreSQL may jump out of all of this: nothing here has a destructor or throws.
namespace rqlstore::query {

namespace {

constexpr double kToleratedFactor = 4;
// Added to both sides of a comparison, since few rows are few rows.
constexpr double kFewRows = 10;

struct Comparison {
  FmgrInfo function;
  Oid collation;
  int parameter;
  bool is_reversed;
};

struct Sample {
  Datum value;
  double rows;
};

// The comparisons of one column or index expression with parameters, and a sample of its values.
struct Estimate {
  const RelOptInfo* table;
  const Node* column;
  bool is_equality;
  List* comparisons;
  Sample* samples;
  int sample_count;
  double rows_of_rare_value;
  double planned_rows;
};

SelectivityRecorder* recorder = nullptr;
set_rel_pathlist_hook_type next_hook = nullptr;

bool passes(Comparison* comparison, Datum sample, ParamListInfo values) {
  const Datum value = values->params[comparison->parameter - 1].value;
  return DatumGetBool(FunctionCall2Coll(&comparison->function, comparison->collation,
                                        comparison->is_reversed ? value : sample,
                                        comparison->is_reversed ? sample : value));
}

double rows_for(const Estimate& estimate, ParamListInfo values) {
  for (const auto* comparison : pg::items<Comparison>(estimate.comparisons)) {
    if (values->params[comparison->parameter - 1].isnull) return 0;
  }
  double rows = 0;
  for (const Sample& sample : std::span(estimate.samples, estimate.sample_count)) {
    bool matches = true;
    for (auto* comparison : pg::items<Comparison>(estimate.comparisons))
      matches = matches && passes(comparison, sample.value, values);
    if (matches) rows += sample.rows;
  }
  return std::max(rows, estimate.rows_of_rare_value);
}

// The slots' arrays are copies, which the estimate keeps.
void take_samples(Estimate& estimate, VariableStatData& statistics) {
  const double rows = estimate.table->tuples;
  AttStatsSlot common{};
  AttStatsSlot bounds{};
  get_attstatsslot(&common, statistics.statsTuple, STATISTIC_KIND_MCV, InvalidOid,
                   ATTSTATSSLOT_VALUES | ATTSTATSSLOT_NUMBERS);
  if (!estimate.is_equality)
    get_attstatsslot(&bounds, statistics.statsTuple, STATISTIC_KIND_HISTOGRAM, InvalidOid,
                     ATTSTATSSLOT_VALUES);
  estimate.samples = static_cast<Sample*>(palloc((common.nvalues + bounds.nvalues) * sizeof(Sample)));
  double rest =
      rows * (1 - reinterpret_cast<Form_pg_statistic>(GETSTRUCT(statistics.statsTuple))->stanullfrac);
  for (int i = 0; i < common.nvalues; ++i) {
    estimate.samples[estimate.sample_count++] = {common.values[i], rows * common.numbers[i]};
    rest -= rows * common.numbers[i];
  }
  for (int i = 0; i < bounds.nvalues; ++i)
    estimate.samples[estimate.sample_count++] = {bounds.values[i], rest / bounds.nvalues};
  bool is_guess = false;
  if (estimate.is_equality)
    estimate.rows_of_rare_value =
        rest / std::max(get_variable_numdistinct(&statistics, &is_guess) - common.nvalues, 1.0);
}

bool is_range(Oid estimator) {
  return estimator == F_SCALARLTSEL || estimator == F_SCALARLESEL || estimator == F_SCALARGTSEL ||
         estimator == F_SCALARGESEL;
}

List* with_comparison(List* estimates, PlannerInfo* root, const RelOptInfo* table, const OpExpr* test,
                      ParamListInfo values, MemoryContext memory) {
  const bool is_reversed = IsA(pg::without_relabeling(linitial(test->args)), Param);
  const auto* parameter =
      reinterpret_cast<Param*>(pg::without_relabeling(list_nth(test->args, is_reversed ? 0 : 1)));
  if (!IsA(parameter, Param) || parameter->paramkind != PARAM_EXTERN) return estimates;
  // Statistics are shown only to built-in operators.
  const Oid estimator = get_oprrest(test->opno);
  if (test->opno >= FirstNormalObjectId || (estimator != F_EQSEL && !is_range(estimator))) return estimates;
  Node* column = pg::as_node(list_nth(test->args, is_reversed ? 1 : 0));
  VariableStatData statistics;
  examine_variable(root, column, static_cast<int>(table->relid), &statistics);
  if (statistics.statsTuple == nullptr) return estimates;

  MemoryContext outer = MemoryContextSwitchTo(memory);
  Estimate* estimate = nullptr;
  for (auto* known : pg::items<Estimate>(estimates)) {
    if (known->table == table && known->is_equality == (estimator == F_EQSEL) && equal(known->column, column))
      estimate = known;
  }
  if (estimate == nullptr) {
    estimate =
        new (palloc(sizeof(Estimate))) Estimate{table, column, estimator == F_EQSEL, NIL, nullptr, 0, 0, 0};
    take_samples(*estimate, statistics);
    estimates = lappend(estimates, estimate);
  }
  auto* comparison =
      new (palloc(sizeof(Comparison))) Comparison{{}, test->inputcollid, parameter->paramid, is_reversed};
  fmgr_info(get_opcode(test->opno), &comparison->function);
  estimate->comparisons = lappend(estimate->comparisons, comparison);
  MemoryContextSwitchTo(outer);
  ReleaseVariableStats(statistics);
  estimate->planned_rows = rows_for(*estimate, values);
  return estimates;
}

}  // namespace

SelectivityRecorder::SelectivityRecorder(ParamListInfo values, MemoryContext memory)
    : outer_(std::exchange(recorder, this)), values_(values), memory_(memory) {
  static bool is_installed = false;
  if (!std::exchange(is_installed, true)) next_hook = std::exchange(set_rel_pathlist_hook, after_paths);
}

SelectivityRecorder::~SelectivityRecorder() { recorder = outer_; }

void SelectivityRecorder::after_paths(PlannerInfo* root, RelOptInfo* table, Index number,
                                      RangeTblEntry* entry) {
  if (next_hook != nullptr) next_hook(root, table, number, entry);
  if (recorder == nullptr || recorder->values_ == nullptr || root->glob->boundParams != recorder->values_ ||
      entry->rtekind != RTE_RELATION || entry->inh || table->tuples < kToleratedFactor * kFewRows)
    return;
  for (const auto* restriction : pg::items<RestrictInfo>(table->baserestrictinfo)) {
    const auto* test = reinterpret_cast<const OpExpr*>(restriction->clause);
    if (IsA(test, OpExpr) && list_length(test->args) == 2)
      recorder->estimates_ =
          with_comparison(recorder->estimates_, root, table, test, recorder->values_, recorder->memory_);
  }
}

bool estimates_hold(const List* estimates, ParamListInfo values) {
  return pg::call([=] {
    for (const auto* estimate : pg::items<Estimate>(estimates)) {
      const double ratio = (rows_for(*estimate, values) + kFewRows) / (estimate->planned_rows + kFewRows);
      if (ratio > kToleratedFactor || ratio < 1 / kToleratedFactor) return false;
    }
    return true;
  });
}

}  // namespace rqlstore::query
