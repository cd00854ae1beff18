#include "query/outer_conditions.h"

#include <fmt/core.h>

#include "pg/extension.h"
#include "pg/native.h"
#include "pg/nodes.h"
#include "types/xsd.h"

extern "C" {
#include <access/transam.h>
#include <catalog/pg_type.h>
#include <nodes/makefuncs.h>
#include <nodes/nodeFuncs.h>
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

bool is_number(Oid type) { return type == NUMERICOID || type == INT4OID || type == INT8OID; }

class Collector {
 public:
  Collector(const DeclaredColumns& columns, ParamListInfo bound, Parameters& parameters)
      : columns_(columns), bound_(bound), parameters_(parameters) {}

  void visit(Node* condition, int entry, const Origins& origins) {
    for (auto* conjunct :
         pg::items<Node>(pg::call([&] { return make_ands_implicit(reinterpret_cast<Expr*>(condition)); }))) {
      if (!IsA(conjunct, OpExpr) || list_length(castNode(OpExpr, conjunct)->args) != 2) continue;
      const auto* comparison = castNode(OpExpr, conjunct);
      for (const int side : {0, 1}) {
        const int column = origin_of(list_nth(comparison->args, side), entry, origins);
        const Const* constant =
            column == 0 ? nullptr : constant_value(list_nth(comparison->args, 1 - side), bound_);
        if (constant != nullptr && !constant->constisnull)
          take(*comparison, side == 1, column - 1, *constant);
      }
    }
  }

  std::vector<planner::OuterCondition> conditions;

 private:
  void take(const OpExpr& comparison, bool is_reversed, size_t column, const Const& constant) {
    const Oid operation =
        is_reversed ? pg::call([&] { return get_commutator(comparison.opno); }) : comparison.opno;
    const char* name = pg::call([&] { return get_opname(operation); });
    const bool is_known = operation < FirstNormalObjectId ||
                          !pg::name_of_our_function(pg::call([&] { return get_opcode(operation); })).empty();
    if (name == nullptr || !is_known) return;
    const std::string symbol = name;
    const Oid type = columns_[column].type;
    const pg::Extension& ours = pg::extension();
    // A numeric(p, s) rounds, and so may pass where the value does not.
    if (type == NUMERICOID && columns_[column].modifier < 0 && is_number(constant.consttype))
      return take_number(column, symbol, constant);
    if (symbol != "=" || (type != TEXTOID && type != ours.uri_type && type != ours.term_type)) return;
    if (constant.consttype == ours.uri_type || constant.consttype == ours.term_type) {
      add(Sort::kTerm, column, symbol, std::string(pg::bytes_of(constant.constvalue)));
    } else if (constant.consttype == TEXTOID &&
               pg::call([&] { return get_collation_isdeterministic(comparison.inputcollid); })) {
      take_text(column, pg::bytes_of(constant.constvalue));
    }
  }

  void take_number(size_t column, const std::string& symbol, const Const& constant) {
    if (symbol != "=" && symbol != "<" && symbol != "<=" && symbol != ">" && symbol != ">=") return;
    std::string number = pg::term_from_native(constant.constvalue, constant.consttype);
    const bool is_finite = xsd::family_of(decode(number).datatype) != xsd::Family::kDouble;
    if (is_finite) add(Sort::kNumber, column, symbol, std::move(number));
  }

  void take_text(size_t column, std::string_view text) {
    // A U+FFFD may stand for a U+0000, and no URI starts with a control character.
    if (text.empty() || text.find("\uFFFD") != text.npos || static_cast<unsigned char>(text[0]) < ' ') return;
    add(Sort::kText, column, "=", encode(TermView::resource(text)));
    add(Sort::kText, column, "=", encode(TermView::literal(text)));
  }

  void add(Sort sort, size_t column, const std::string& symbol, std::string term) {
    // No query can write a parameter whose name has a space.
    std::string parameter = fmt::format("outer {}", conditions.size());
    parameters_[parameter] = std::move(term);
    conditions.push_back({sort, column, symbol, std::move(parameter)});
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

}  // namespace rqlstore::query
