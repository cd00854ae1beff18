#include "executor/conversion.h"

#include <optional>
#include <span>

#include "executor/counting.h"
#include "executor/evaluation.h"
#include "executor/hash_join.h"
#include "executor/heap_pages.h"
#include "executor/key_table.h"
#include "executor/sources.h"
#include "executor/triples/node.h"
#include "pg/extension.h"
#include "pg/guard.h"
#include "pg/nodes.h"

extern "C" {
#include <nodes/makefuncs.h>
#include <nodes/nodeFuncs.h>
#include <optimizer/optimizer.h>
#include <utils/fmgroids.h>
#include <utils/lsyscache.h>
}

namespace rqlstore::executor {

namespace {

// On an estimate, for the memory that is set aside.
constexpr double kMargin = 1.5;

// A row with a weight is evaluated once, a subplan belongs to its node, and a batch has no system columns.
bool finds_obstacle(Node* node, void* nothing) {
  if (node == nullptr) return false;
  if (IsA(node, Var)) return castNode(Var, node)->varattno <= 0;
  if (IsA(node, SubPlan) || IsA(node, AlternativeSubPlan) || IsA(node, GroupingFunc)) return true;
  return expression_tree_walker(node, pg::walker(finds_obstacle), nothing);
}

bool is_plain(const List* expressions) {
  Node* all = pg::as_node(const_cast<List*>(expressions));
  return !finds_obstacle(all, nullptr) && !contain_volatile_functions(all);
}

// False unless the function is the equality of bigints, of terms or of bytea.
bool add_key(KeyColumns& keys, Oid equality) {
  const bool is_term = equality != F_INT8EQ && pg::entry([equality] {
                         const std::string name = pg::name_of_our_function(equality);
                         return name == "rdf_term_eq" || name == "rdf_uri_eq" || name == "rdf_literal_eq";
                       });
  if (keys.count == kMostKeys || (equality != F_INT8EQ && equality != F_BYTEAEQ && !is_term)) return false;
  keys.are_strings[keys.count] = equality != F_INT8EQ;
  keys.are_terms[keys.count++] = is_term;
  return true;
}

// Literals are also compared by their index keys. Those are not worth computing before the literals have
// matched.
bool is_tested_afterwards(const HashJoin& join, const OpExpr* clause) {
  if (join.join.jointype != JOIN_INNER || clause->opfuncid != F_BYTEAEQ) return false;
  for (const auto* other : pg::items<OpExpr>(join.hashclauses)) {
    if (other->opfuncid >= FirstNormalObjectId) return true;
  }
  return false;
}

// Runs inside pg::call().
List* conditions_of(const Plan* node) {
  List* conditions = NIL;
  if (IsA(node, HashJoin)) {
    const auto& join = *reinterpret_cast<const HashJoin*>(node);
    for (auto* clause : pg::items<OpExpr>(join.hashclauses)) {
      if (is_tested_afterwards(join, clause)) conditions = lappend(conditions, clause);
    }
    conditions = list_concat(conditions, join.join.joinqual);
  }
  return list_concat(conditions, node->qual);
}

std::optional<KeyColumns> keys_of(const HashJoin& join) {
  KeyColumns keys;
  keys.expected = join.join.plan.righttree->plan_rows * kMargin;
  for (const auto* clause : pg::items<OpExpr>(join.hashclauses)) {
    if (!is_tested_afterwards(join, clause) && !add_key(keys, clause->opfuncid)) return std::nullopt;
  }
  return keys;
}

std::optional<KeyColumns> keys_of(const Agg& grouping) {
  KeyColumns keys;
  keys.expected = static_cast<double>(grouping.numGroups) * kMargin;
  for (const Oid equality : std::span(grouping.grpOperators, grouping.numCols)) {
    if (!add_key(keys, get_opcode(equality))) return std::nullopt;
  }
  return keys;
}

bool is_batched(const HashJoin& join) {
  return executor::is_batched(join.join.jointype) &&
         (join.join.joinqual == NIL || join.join.jointype == JOIN_INNER) && keys_of(join) &&
         is_plain(join.join.joinqual) && is_plain(join.hashclauses);
}

// Negative if the column is no key.
int key_position(const Agg& grouping, const Var* column) {
  const AttrNumber* end = grouping.grpColIdx + grouping.numCols;
  const AttrNumber* found = std::find<const AttrNumber*>(grouping.grpColIdx, end, column->varattno);
  return found == end ? -1 : static_cast<int>(found - grouping.grpColIdx);
}

bool is_count(const Aggref* aggregate) {
  return (aggregate->aggfnoid == F_COUNT_ || aggregate->aggfnoid == F_COUNT_ANY) &&
         aggregate->aggdistinct == NIL && aggregate->aggorder == NIL && aggregate->aggfilter == nullptr;
}

bool is_batched(const Agg& grouping) {
  if (grouping.aggstrategy != AGG_PLAIN && (grouping.aggstrategy != AGG_HASHED || grouping.numCols == 0))
    return false;
  if (grouping.groupingSets != NIL || DO_AGGSPLIT_COMBINE(grouping.aggsplit) || !keys_of(grouping))
    return false;
  for (Node* leaf :
       pg::items<Node>(with_leaves(with_leaves(NIL, grouping.plan.targetlist), grouping.plan.qual))) {
    if (IsA(leaf, Var) ? key_position(grouping, castNode(Var, leaf)) < 0 : !is_count(castNode(Aggref, leaf)))
      return false;
  }
  return true;
}

std::vector<int> numbers_of(const List* columns) {
  std::vector<int> numbers;
  for (const auto* column : pg::items<Var>(columns)) numbers.push_back(column->varattno);
  return numbers;
}

List* with(List* list, void* member) {
  return pg::call([=] { return lappend(list, member); });
}

class Converter {
 public:
  explicit Converter(PlanState* owner) : owner_(owner) {}

  OperatorPtr convert(PlanState* node, const std::vector<int>& columns) {
    const bool is_converted = pg::call([&] {
      check_stack_depth();
      return has_operator(node->plan) &&
             (!IsA(node, SeqScanState) ||
              has_readable_pages(castNode(SeqScanState, node)->ss.ss_currentRelation,
                                 node->state->es_snapshot));
    });
    if (!is_converted) return node_rows(node, columns);
    return measured(
        IsA(node, AppendState) ? append(*castNode(AppendState, node), columns) : project(node, columns),
        node->instrument);
  }

 private:
  OperatorPtr append(const AppendState& node, const std::vector<int>& columns) {
    std::vector<OperatorPtr> inputs;
    for (PlanState* input : std::span(node.appendplans, node.as_nplans))
      inputs.push_back(convert(input, columns));
    return concatenation(std::move(inputs));
  }

  OperatorPtr project(PlanState* node, const std::vector<int>& columns) {
    const Plan* plan = node->plan;
    List* outputs = NIL;
    for (const int column : columns)
      outputs = with(outputs, list_nth_node(TargetEntry, plan->targetlist, column - 1)->expr);
    const List* conditions = pg::call([&] { return conditions_of(plan); });
    const List* leaves = pg::call([&] { return with_leaves(with_leaves(NIL, outputs), conditions); });
    return evaluation(core(node, leaves), leaves, conditions, outputs, owner_);
  }

  // Gives expressions over the columns of a node.
  OperatorPtr over(PlanState* input, const List* expressions) {
    const List* leaves = pg::call([&] { return with_leaves(NIL, expressions); });
    return evaluation(convert(input, numbers_of(leaves)), leaves, NIL, expressions, owner_);
  }

  OperatorPtr core(PlanState* node, const List* leaves) {
    switch (nodeTag(node)) {
      case T_SeqScanState:
        return table_pages(castNode(SeqScanState, node), numbers_of(leaves));
      case T_SubqueryScanState:
        return convert(castNode(SubqueryScanState, node)->subplan, numbers_of(leaves));
      case T_CustomScanState:
        return triples_of(castNode(CustomScanState, node), numbers_of(leaves));
      case T_HashJoinState:
        return join(node, leaves);
      case T_AggState:
        return count(node, leaves);
      default:
        return convert(outerPlanState(node), numbers_of(leaves));
    }
  }

  OperatorPtr join(PlanState* node, const List* leaves) {
    const auto* plan = castNode(HashJoin, node->plan);
    JoinRecipe recipe{plan->join.jointype,
                      pg::call([plan] { return keys_of(*plan); }).value_or(KeyColumns()),
                      {},
                      {},
                      innerPlan(plan)->allParam};
    List* outer = NIL;
    List* inner = NIL;
    for (const auto* clause : pg::items<OpExpr>(plan->hashclauses)) {
      if (is_tested_afterwards(*plan, clause)) continue;
      outer = with(outer, linitial(clause->args));
      inner = with(inner, lsecond(clause->args));
    }
    for (Var* column : pg::items<Var>(leaves)) {
      const bool is_inner = column->varno == INNER_VAR;
      List*& side = is_inner ? inner : outer;
      recipe.outputs.push_back({is_inner, list_length(side) - recipe.keys.count});
      side = with(side, column);
      if (is_inner) recipe.inner_types.push_back(column->vartype);
    }
    PlanState* hash = innerPlanState(node);
    return hash_join(over(outerPlanState(node), outer),
                     measured(over(outerPlanState(hash), inner), hash->instrument), std::move(recipe));
  }

  OperatorPtr count(PlanState* node, const List* leaves) {
    using Sort = CountRecipe::Output::Sort;
    const auto* plan = castNode(Agg, node->plan);
    CountRecipe recipe{pg::call([plan] { return keys_of(*plan); }).value_or(KeyColumns()), {}};
    List* inputs = NIL;
    for (const AttrNumber key : std::span(plan->grpColIdx, plan->numCols))
      inputs = with(inputs, pg::call([=] {
                      return makeVarFromTargetEntry(
                          OUTER_VAR, list_nth_node(TargetEntry, outerPlan(plan)->targetlist, key - 1));
                    }));
    for (Node* leaf : pg::items<Node>(leaves)) {
      if (IsA(leaf, Var)) {
        recipe.outputs.push_back({Sort::kKey, static_cast<size_t>(key_position(*plan, castNode(Var, leaf)))});
      } else if (castNode(Aggref, leaf)->aggstar) {
        recipe.outputs.push_back({Sort::kRows});
      } else {
        recipe.outputs.push_back({Sort::kValues, static_cast<size_t>(list_length(inputs))});
        inputs = with(inputs, linitial_node(TargetEntry, castNode(Aggref, leaf)->args)->expr);
      }
    }
    return counting(over(outerPlanState(node), inputs), std::move(recipe), owner_->ps_ExprContext);
  }

  PlanState* owner_;
};

bool is_of_batched_kind(Plan* node) {
  switch (nodeTag(node)) {
    case T_SeqScan:
    case T_SubqueryScan:
      return true;
    case T_CustomScan:
      return is_triple_scan(node);
    case T_Result:
      return outerPlan(node) != nullptr && castNode(Result, node)->resconstantqual == nullptr;
    case T_Append:
      return castNode(Append, node)->nasyncplans == 0;
    case T_HashJoin:
      return is_batched(*castNode(HashJoin, node));
    case T_Agg:
      return is_batched(*castNode(Agg, node));
    default:
      return false;
  }
}

}  // namespace

bool has_operator(const Plan* node) {
  // Only the node itself can run a subquery again for new parameters.
  if (node->initPlan != NIL && !bms_is_empty(node->extParam)) return false;
  return (!node->parallel_aware || IsA(node, SeqScan)) && is_of_batched_kind(const_cast<Plan*>(node)) &&
         is_plain(node->targetlist) && is_plain(node->qual);
}

OperatorPtr operator_for(PlanState* node, const std::vector<int>& columns, PlanState* owner) {
  return Converter(owner).convert(node, columns);
}

}  // namespace rqlstore::executor
