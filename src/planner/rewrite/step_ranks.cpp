#include "planner/rewrite/step_ranks.h"

#include "types/vocabulary.h"

namespace rqlstore::planner::rewrite {
namespace {

struct Operands {
  const Step& step;
  const Variables& bound;
  const Variables& fixed;

  bool has(size_t position) const { return is_known(step.operands[position], bound); }
  bool is_fixed(size_t position) const {
    return step.operands[position]->op == Op::kConstant || is_among(step.operands[position], fixed);
  }

  Rank of_walk(size_t start, size_t end) const {
    if (is_fixed(start) || is_fixed(end)) return Rank::kTest;
    return has(start) || has(end) ? Rank::kWalk : Rank::kLast;
  }

  Rank of_data_step() const {
    if (step.as<step::Closure>()) return has(1) ? of_walk(0, 2) : Rank::kNotYet;
    const auto* instance = step.as<step::Instance>();
    if (!has(1) &&
        !(instance ? instance->direct || instance->by_triple_scan : step.as<step::Triple>()->direct))
      return Rank::kNotYet;
    if (instance && has(0) && has(1)) {
      const bool binds_graph =
          instance->graphs.sort == Graphs::Sort::kOne && !is_known(instance->graphs.names[0], bound);
      return binds_graph ? Rank::kLookUp : Rank::kTest;
    }
    if (!instance && is_fixed(1) && step.operands[1]->text != vocabulary::kType) return Rank::kNamedPairs;
    if (has(0)) return Rank::kLookUp;
    return is_fixed(1) && (instance || is_fixed(2)) ? Rank::kNamedClass : Rank::kRoot;
  }
};

}  // namespace

Rank rank_of(const Step& step, const Variables& bound, const Variables& fixed) {
  const Operands operands{step, bound, fixed};
  const auto has = [&](size_t position) { return operands.has(position); };
  if (step.as<step::Extend>()) return Rank::kTest;
  if (step.as<step::Subquery>() || step.as<step::Remote>()) return Rank::kNamedPairs;
  if (step.as<step::Graph>()) return has(0) ? Rank::kTest : Rank::kLast;
  if (step.as<step::Walk>()) return operands.of_walk(0, 1);
  if (step.as<step::Statement>()) return has(0) || has(2) ? Rank::kLookUp : Rank::kRoot;
  if (step.as<step::Listed>()) return has(0) ? Rank::kTest : Rank::kCatalogue;
  if (step.as<step::Described>()) return has(0) ? Rank::kTest : Rank::kRoot;
  if (step.as<step::Member>()) return has(0) ? Rank::kLookUp : Rank::kNotYet;
  if (step.as<step::Fits>()) return has(0) && has(1) ? Rank::kTest : Rank::kLast;
  if (step.as<step::Signature>()) return has(0) ? Rank::kLookUp : Rank::kLast;
  if (!step.as<step::Below>()) return operands.of_data_step();
  if (step.operands.size() > 2 && !has(2)) return Rank::kNotYet;
  if (has(0) && has(1)) return Rank::kTest;
  return has(0) || has(1) ? Rank::kWalk : step.operands.size() > 2 ? Rank::kNotYet : Rank::kLast;
}

}  // namespace rqlstore::planner::rewrite
