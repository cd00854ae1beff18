#include "query/call_site.h"

#include "pg/nodes.h"
#include "pg/settings.h"

extern "C" {
#include <catalog/pg_type.h>
#include <nodes/makefuncs.h>
#include <nodes/pathnodes.h>
#include <optimizer/optimizer.h>
#include <utils/lsyscache.h>
}

namespace rqlstore::query {

std::optional<CallSite> CallSite::at(RangeTblEntry* entry) {
  if (entry->rtekind != RTE_FUNCTION || entry->funcordinality || list_length(entry->functions) != 1) {
    return std::nullopt;
  }
  auto* item = linitial_node(RangeTblFunction, entry->functions);
  if (!IsA(item->funcexpr, FuncExpr)) return std::nullopt;
  auto* expression = castNode(FuncExpr, item->funcexpr);
  const std::optional<QueryFunction> function = query_function(expression->funcid);
  if (!function || function->form == QueryFunction::Form::kOther) return std::nullopt;
  return CallSite{entry, item, expression, *function};
}

// Both defaults are null, which is quicker to know than to read from the catalog.
List* CallSite::arguments() const {
  return pg::call([this] {
    List* all = NIL;
    for (const Oid type : {TEXTOID, JSONBOID, TEXTOID})
      all = lappend(all, makeNullConst(type, -1, get_typcollation(type)));
    int position = 0;
    for (Node* given : pg::items<Node>(expression->args)) {
      const auto* named = IsA(given, NamedArgExpr) ? castNode(NamedArgExpr, given) : nullptr;
      lfirst(list_nth_cell(all, named ? named->argnumber : position++)) =
          named ? static_cast<void*>(named->arg) : given;
    }
    return all;
  });
}

bool CallSite::has_placeholder() const {
  for (Node* argument : pg::items<Node>(arguments())) {
    if (IsA(pg::without_relabeling(argument), Param)) return true;
  }
  return false;
}

std::optional<Call> CallSite::call(const char* statement, ParamListInfo bound) const {
  List* all = arguments();
  const Const* text = constant_value(list_nth(all, kQuery), bound);
  const Const* store = constant_value(list_nth(all, kStore), bound);
  if (text == nullptr || text->constisnull || store == nullptr) return std::nullopt;
  Call call{.language = function.language,
            .text = std::string(pg::bytes_of(text->constvalue)),
            .parameters = std::nullopt,
            .store = store->constisnull ? pg::settings::default_store()
                                        : std::string(pg::bytes_of(store->constvalue)),
            .place = {statement, text->location}};
  if (const Const* params = constant_value(list_nth(all, kParams), bound)) {
    call.parameters = parameters_from({params->constvalue, params->constisnull});
  }
  return call;
}

std::optional<DeclaredColumns> CallSite::declared_columns() const {
  if (function.form != QueryFunction::Form::kRows) return std::nullopt;
  DeclaredColumns columns;
  for (int i = 0; i < list_length(item->funccoltypes); ++i) {
    columns.push_back({list_nth_oid(item->funccoltypes, i), list_nth_int(item->funccoltypmods, i),
                       list_nth_oid(item->funccolcollations, i)});
  }
  return columns;
}

Const* constant_value(void* expression, ParamListInfo bound) {
  if (IsA(expression, Const)) return castNode(Const, expression);
  if (auto* choice = static_cast<CoalesceExpr*>(expression); IsA(choice, CoalesceExpr)) {
    if (auto* first = static_cast<Const*>(linitial(choice->args)); IsA(first, Const) && !first->constisnull)
      return first;
  }
  Node* value = pg::call([=] {
    PlannerGlobal* statement = makeNode(PlannerGlobal);
    statement->boundParams = bound;
    PlannerInfo* level = makeNode(PlannerInfo);
    level->glob = statement;
    return eval_const_expressions(level, static_cast<Node*>(expression));
  });
  return IsA(value, Const) ? castNode(Const, value) : nullptr;
}

}  // namespace rqlstore::query
