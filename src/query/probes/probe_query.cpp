#include "query/probes/probe_query.h"

#include <algorithm>
#include <climits>

#include <fmt/format.h>

#include "pg/extension.h"
#include "pg/nodes.h"
#include "query/constants.h"
#include "query/outer_conditions.h"

extern "C" {
#include <catalog/pg_type.h>
#include <nodes/makefuncs.h>
#include <nodes/nodeFuncs.h>
#include <optimizer/clauses.h>
#include <optimizer/optimizer.h>
#include <rewrite/rewriteManip.h>
#include <utils/lsyscache.h>
#include <utils/typcache.h>
}

namespace rqlstore::query {

namespace {

using Sort = planner::OuterCondition::Sort;

// While the SQL is analyzed, a value from outside is a parameter with a number from here on.
constexpr int kFirstStandIn = INT_MAX / 2;

struct Substitution {
  List* values;  // as the outermost query would write them
  int depth;
};

// These run inside pg::call().
Node* substitute(Node* node, Substitution* substitution) {
  if (node == nullptr) return nullptr;
  if (IsA(node, Param) && castNode(Param, node)->paramid >= kFirstStandIn) {
    Node* value = pg::as_node(
        copyObjectImpl(list_nth(substitution->values, castNode(Param, node)->paramid - kFirstStandIn)));
    IncrementVarSublevelsUp(value, substitution->depth, 0);
    return value;
  }
  if (!IsA(node, Query)) return expression_tree_mutator(node, pg::walker(substitute), substitution);
  ++substitution->depth;
  Query* query = query_tree_mutator(castNode(Query, node), pg::walker(substitute), substitution, 0);
  --substitution->depth;
  return pg::as_node(query);
}

bool may_depend_on(Node* node, Index* subquery) {
  if (node == nullptr) return false;
  if (IsA(node, Var)) return castNode(Var, node)->varno == static_cast<int>(*subquery);
  return IsA(node, PlaceHolderVar) || expression_tree_walker(node, pg::walker(may_depend_on), subquery);
}

Oid operand_type(const Comparison& comparison) { return exprType(pg::as_node(linitial(comparison.sides))); }

// The distinct members of the array are the first subquery.
Expr* member_for(const Probe& probe) {
  return &makeVar(1, 1, operand_type(probe.comparison), -1, exprCollation(probe.value), 0)->xpr;
}

class Builder {
 public:
  Builder(const InlinedCall& inlined, bool has_constants)
      : inlined_(inlined), has_constants_(has_constants), call_(inlined.call), demands_(inlined.demands) {
    demands_.rewrites = planner::kAllRewrites;
  }

  void add(const Probe& probe) {
    Node* value = pg::copy_node(probe.value);
    pg::call([value] { IncrementVarSublevelsUp(value, 1, 0); });
    if (probe.comparison.is_any) {
      list_ = &probe;
      array_ = value;
      value = pg::as_node(pg::call([&] { return member_for(probe); }));
    }
    const bool is_uri = pg::call([&] { return operand_type(probe.comparison); }) == pg::extension().uri_type;
    const bool may_be_uri = probe.sort == Sort::kText || probe.sort == Sort::kTerm;
    std::string literal = is_uri ? "" : add_term(value, false);
    demands_.outer_conditions.push_back(
        {probe.sort, probe.column, "=", std::move(literal), may_be_uri ? add_term(value, true) : ""});
  }

  Query* build() {
    const Statement statement = statement_for(call_, inlined_.store, inlined_.columns, demands_);
    List* bindings = with_constants(NIL, statement.arguments);
    bool is_helped = terms_.empty();
    for (int i = 0; i < list_length(bindings); ++i) {
      const planner::Translation::Parameter& parameter = statement.translation->parameters[i];
      const auto term = terms_.find(parameter.name);
      is_helped |= term != terms_.end();
      void*& binding = lfirst(list_nth_cell(bindings, i));
      binding = term != terms_.end() ? stand_in(term->second) : constant(parameter, pg::as_node(binding));
      if (binding == nullptr) return nullptr;
    }
    if (!is_helped) return nullptr;

    std::string sql = fmt::format("SELECT * FROM ({}) AS answer", statement.sql);
    if (list_ != nullptr) {
      Node* array = stand_in(array_);
      bindings = pg::call([=] { return lappend(bindings, array); });
      // Behind the OFFSET a member is a constant, which reaches further into subqueries than a join would.
      sql = fmt::format(
          "SELECT answer.* FROM (SELECT DISTINCT pg_catalog.unnest(${})) AS members, "
          "LATERAL ({} OFFSET 0) AS answer",
          list_length(bindings), sql);
    }
    Query* query = analyze_translation(sql, bindings, 0, Binding::kValues);
    return pg::call([&] {
      Substitution substitution{values_, -1};
      query = castNode(Query, substitute(pg::as_node(query), &substitution));
      if (list_ != nullptr) query->jointree->quals = equals_member(*query);
      return query;
    });
  }

 private:
  // Returns the name of its parameter, which has a space, as no query's own can.
  std::string add_term(Node* value, bool is_resource) {
    std::string name = fmt::format("probe {}", terms_.size());
    const pg::Extension& ours = pg::extension();
    const Oid function = ours.function("rdf_probe_term");
    terms_[name] = pg::as_node(pg::call([&] {
      return makeFuncExpr(function, ours.term_type,
                          lappend(lappend(NIL, value), makeBoolConst(is_resource, false)), InvalidOid,
                          InvalidOid, COERCE_EXPLICIT_CALL);
    }));
    call_.parameters.value()[name] = {{encode(TermView::resource("probe:"))}};
    return name;
  }

  Node* stand_in(Node* value) {
    return pg::call([&] {
      values_ = lappend(values_, value);
      return parameter_for(value, kFirstStandIn + list_length(values_) - 1);
    });
  }

  Node* constant(const planner::Translation::Parameter& parameter, Node* value) const {
    if (!has_constants_) return value;
    const auto& known = inlined_.translation->parameters;
    const auto position = static_cast<int>(std::find(known.begin(), known.end(), parameter) - known.begin());
    if (position == static_cast<int>(known.size())) return nullptr;
    return pg::call([&] { return parameter_for(value, inlined_.constants_before + position + 1); });
  }

  // A key may find a row for several members, and it must come once.
  Node* equals_member(const Query& query) const {
    const Comparison& comparison = list_->comparison;
    auto* column = static_cast<Expr*>(
        copyObjectImpl(list_nth_node(TargetEntry, query.targetList, static_cast<int>(list_->column))->expr));
    column =
        &makeRelabelType(column, operand_type(comparison), -1, comparison.collation, COERCE_IMPLICIT_CAST)
             ->xpr;
    return pg::as_node(make_opclause(comparison.operation, BOOLOID, false, column, member_for(*list_),
                                     InvalidOid, comparison.collation));
  }

  const InlinedCall& inlined_;
  bool has_constants_;
  Call call_;
  Demands demands_;
  std::map<std::string, Node*> terms_;
  List* values_ = NIL;
  const Probe* list_ = nullptr;
  Node* array_ = nullptr;
};

}  // namespace

std::optional<Probe> probe_in(const Expr* condition, Index subquery, const DeclaredColumns& columns) {
  const std::optional<Comparison> comparison = comparison_in(condition);
  for (int side = 0; comparison && side < (comparison->is_any ? 1 : 2); ++side) {
    const auto* column =
        reinterpret_cast<const Var*>(pg::without_relabeling(list_nth(comparison->sides, side)));
    Node* value = pg::as_node(list_nth(comparison->sides, 1 - side));
    if (!IsA(column, Var) || column->varno != static_cast<int>(subquery) || column->varattno < 1) continue;
    const Oid type = pg::call([&] { return operand_type(*comparison); });
    const bool is_fit = pg::call([&] {
      const Oid other = comparison->is_any ? get_element_type(exprType(value))
                                           : exprType(pg::as_node(lsecond(comparison->sides)));
      return other == type && lookup_type_cache(type, TYPECACHE_EQ_OPR)->eq_opr == comparison->operation &&
             !may_depend_on(value, &subquery) && !contain_volatile_functions(value) &&
             !contain_subplans(value);
    });
    const auto position = static_cast<size_t>(column->varattno - 1);
    const auto sort =
        is_fit ? sort_of_comparison(columns.at(position), type, comparison->collation) : std::nullopt;
    if (sort) return Probe{position, *sort, *comparison, value};
  }
  return std::nullopt;
}

Query* query_for(const InlinedCall& inlined, const std::vector<Probe>& probes, bool has_constants) {
  Builder builder(inlined, has_constants);
  for (const Probe& probe : probes) builder.add(probe);
  return builder.build();
}

}  // namespace rqlstore::query
