#include "query/outer_conditions.h"

#include <algorithm>

#include <fmt/core.h>

#include "pg/extension.h"
#include "pg/native.h"
#include "pg/nodes.h"
#include "query/comparison.h"
#include "types/xsd.h"

extern "C" {
#include <access/transam.h>
#include <catalog/pg_operator.h>
#include <catalog/pg_type.h>
#include <nodes/makefuncs.h>
#include <nodes/nodeFuncs.h>
#include <utils/array.h>
#include <utils/lsyscache.h>
}

namespace rqlstore::query {
namespace {

using Sort = planner::OuterCondition::Sort;
// For each column of a range table entry, the call's column that it shows unchanged, or 0.
using Origins = std::vector<int>;

int origin_of(const void* expression, int entry, const Origins& origins) {
  if (IsA(expression, RelabelType))
    return origin_of(static_cast<const RelabelType*>(expression)->arg, entry, origins);
  if (!IsA(expression, Var)) return 0;
  const auto* column = static_cast<const Var*>(expression);
  const bool is_of_entry = column->varno == entry && column->varlevelsup == 0 && column->varattno > 0;
  return is_of_entry && static_cast<size_t>(column->varattno) <= origins.size()
             ? origins[column->varattno - 1]
             : 0;
}

// Whether leaving out some input rows only leaves out their own output rows.
bool passes_rows_through(const Query* query) {
  return query->commandType == CMD_SELECT && query->limitCount == nullptr && query->limitOffset == nullptr &&
         !query->hasAggs && query->groupClause == NIL && query->groupingSets == NIL &&
         !query->hasWindowFuncs && !query->hasDistinctOn && query->setOperations == nullptr;
}

class Collector {
 public:
  Collector(const DeclaredColumns& columns, ParamListInfo bound, Parameters& parameters)
      : columns_(columns), bound_(bound), parameters_(parameters) {}

  void visit(Node* condition, int entry, const Origins& origins) {
    for (auto* conjunct :
         pg::items<Node>(pg::call([&] { return make_ands_implicit(reinterpret_cast<Expr*>(condition)); }))) {
      const std::optional<Comparison> comparison = comparison_in(conjunct);
      for (int side = comparison && comparison->is_any ? 1 : 0; comparison && side < 2; ++side) {
        const int column = origin_of(list_nth(comparison->sides, side), entry, origins);
        const Const* constant =
            column == 0 ? nullptr : constant_value(list_nth(comparison->sides, 1 - side), bound_);
        if (constant != nullptr && !constant->constisnull) take(*comparison, side, column - 1, *constant);
      }
    }
  }

  std::vector<planner::OuterCondition> conditions;

 private:
  void take(const Comparison& comparison, int side, size_t column, const Const& constant) {
    const Oid operation =
        side == 1 ? pg::call([&] { return get_commutator(comparison.operation); }) : comparison.operation;
    const char* name = pg::call([&] { return get_opname(operation); });
    const bool is_known = operation < FirstNormalObjectId ||
                          !pg::name_of_our_function(pg::call([&] { return get_opcode(operation); })).empty();
    if (name == nullptr || !is_known) return;

    // A column of arrays passes only if a member does.
    DeclaredColumn declared = columns_[column];
    const Oid member_type = pg::call([&] { return get_element_type(declared.type); });
    const bool is_overlap = operation == OID_ARRAY_OVERLAP_OP;
    const bool of_members = operation == OID_ARRAY_CONTAINS_OP || is_overlap;
    if (member_type != InvalidOid && !comparison.is_any && !of_members) return;
    if (member_type != InvalidOid) declared.type = member_type;
    std::optional<Datum> value = constant.constvalue;
    if (of_members) value = first_member(constant, is_overlap);
    const Oid type = of_members ? member_type : constant.consttype;
    const std::optional<Sort> sort = sort_of_comparison(declared, type, comparison.collation);
    if (sort && value) take({*sort, column, of_members ? "=" : name, {}, {}}, *value, type);
  }

  static std::optional<Datum> first_member(const Const& array, bool must_be_only) {
    NullableDatum first = pg::kNull;
    pg::call([&] {
      ArrayType* members = DatumGetArrayTypeP(array.constvalue);
      if (must_be_only && ArrayGetNItems(ARR_NDIM(members), ARR_DIMS(members)) > 1) return;
      array_iterate(array_create_iterator(members, 0, nullptr), &first.value, &first.isnull);
    });
    return first.isnull ? std::nullopt : std::optional(first.value);
  }

  void take(planner::OuterCondition condition, Datum value, Oid type) {
    const std::string& symbol = condition.symbol;
    const bool is_text = condition.sort == Sort::kText;
    const bool is_order = symbol == "<" || symbol == "<=" || symbol == ">" || symbol == ">=";
    pg::ProbeTerms terms = pg::probe_terms(value, type);
    // A U+FFFD may stand for a U+0000.
    const std::string_view text = is_text ? pg::bytes_of(value) : "";
    if (is_text && symbol == "~~") {
      const std::string_view start =
          text.substr(0, std::min(text.find_first_of("%_\\"), text.find("\uFFFD")));
      if (start.empty()) return;
      condition.sort = Sort::kStart;
      terms = {encode(TermView::literal(start)), std::nullopt};
    } else if (text.find("\uFFFD") != text.npos ||
               (symbol != "=" && (is_text || condition.sort == Sort::kTerm || !is_order))) {
      return;
    }
    // No query can write a parameter whose name has a space.
    const auto parameter = [this](const std::optional<std::string>& term, const char* role) {
      std::string name = term ? fmt::format("outer {} {}", role, conditions.size()) : "";
      if (term) parameters_[name] = {{*term}};
      return name;
    };
    condition.literal = parameter(terms.literal, "literal");
    condition.resource = parameter(terms.resource, "resource");
    conditions.push_back(std::move(condition));
  }

  const DeclaredColumns& columns_;
  ParamListInfo bound_;
  Parameters& parameters_;
};

}  // namespace

std::vector<planner::OuterCondition> take_outer_conditions(const FoundCall& found, ParamListInfo bound,
                                                           Call& call) {
  const std::optional<DeclaredColumns> columns = found.site.declared_columns();
  if (!columns || !call.parameters) return {};
  Collector collector(*columns, bound, *call.parameters);
  Origins origins;
  for (size_t i = 1; i <= columns->size(); ++i) origins.push_back(static_cast<int>(i));
  for (const auto& [query, entry] : found.levels) {
    if (query->jointree == nullptr || query->commandType == CMD_MERGE) break;
    collector.visit(query->jointree->quals, entry, origins);
    if (!passes_rows_through(query)) break;
    Origins above;
    for (const auto* target : pg::items<TargetEntry>(query->targetList)) {
      above.push_back(origin_of(target->expr, entry, origins));
    }
    origins = std::move(above);
  }
  return std::move(collector.conditions);
}

std::optional<Sort> sort_of_comparison(DeclaredColumn column, Oid operand, Oid collation) {
  const pg::Extension& ours = pg::extension();
  const auto is_one_of = [](Oid type, std::initializer_list<Oid> types) {
    return std::ranges::count(types, type) > 0;
  };
  if (column.modifier >= 0) return std::nullopt;
  if (is_one_of(column.type, {NUMERICOID, FLOAT8OID}) && is_one_of(operand, {NUMERICOID, FLOAT8OID}))
    return Sort::kNumber;
  // A time without a zone is less than a day from the same time in UTC.
  if (is_one_of(column.type, {DATEOID, TIMESTAMPTZOID}) && is_one_of(operand, {DATEOID, TIMESTAMPTZOID}))
    return column.type == TIMESTAMPTZOID && operand == TIMESTAMPTZOID ? Sort::kInstant : Sort::kDay;
  if (is_one_of(column.type, {ours.uri_type, ours.term_type, ours.literal_type}) &&
      is_one_of(operand, {ours.uri_type, ours.term_type, ours.literal_type}))
    return Sort::kTerm;
  const bool is_text = is_one_of(column.type, {TEXTOID, VARCHAROID, ours.uri_type}) && operand == TEXTOID &&
                       collation != InvalidOid &&
                       pg::call([=] { return get_collation_isdeterministic(collation); });
  return is_text ? std::optional(Sort::kText) : std::nullopt;
}

}  // namespace rqlstore::query
