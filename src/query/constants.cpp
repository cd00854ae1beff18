#include "query/constants.h"

#include "pg/execution.h"
#include "pg/extension.h"
#include "pg/guard.h"
#include "pg/nodes.h"
#include "pg/session.h"

extern "C" {
#include <catalog/pg_proc.h>
#include <executor/executor.h>
#include <nodes/makefuncs.h>
#include <nodes/nodeFuncs.h>
#include <parser/parse_node.h>
#include <utils/lsyscache.h>
}

namespace rqlstore::query {

namespace {

struct Bindings {
  List* constants;
  int skipped;
  Binding binding;
};

Node* bind_reference(ParseState* parser, ParamRef* reference) {
  const auto& bindings = *static_cast<const Bindings*>(parser->p_ref_hook_state);
  const int number = bindings.skipped + reference->number;
  if (reference->number < 1 || number > list_length(bindings.constants)) return nullptr;
  const Node* constant = pg::as_node(list_nth(bindings.constants, number - 1));
  return bindings.binding == Binding::kValues ? pg::as_node(copyObjectImpl(constant))
                                              : parameter_for(constant, number);
}

struct Hoisting {
  int constant_count;
  List* calls;
};

bool is_parameter(const Node* node) {
  return IsA(node, Param) && reinterpret_cast<const Param*>(node)->paramkind == PARAM_EXTERN;
}

bool is_worth_hoisting(const FuncExpr* call) {
  bool has_parameter = false;
  for (Node* given : pg::items<Node>(call->args)) {
    const Node* argument = pg::without_relabeling(given);
    if (!is_parameter(argument) && !IsA(argument, Const)) return false;
    has_parameter |= is_parameter(argument);
  }
  if (call->funcretset) return false;
  const bool is_immutable = func_volatile(call->funcid) == PROVOLATILE_IMMUTABLE;
  return pg::entry([&] {
    const std::string name = pg::name_of_our_function(call->funcid);
    return name == "rdf_id_of" || (!name.empty() && is_immutable && has_parameter);
  });
}

Node* hoist(Node* node, Hoisting* hoisting) {
  if (node == nullptr) return nullptr;
  if (IsA(node, Query))
    return pg::as_node(
        query_tree_mutator(castNode(Query, node), pg::walker(hoist), hoisting, QTW_DONT_COPY_QUERY));
  node = expression_tree_mutator(node, pg::walker(hoist), hoisting);
  if (!IsA(node, FuncExpr) || !is_worth_hoisting(castNode(FuncExpr, node))) return node;
  int position = 0;
  while (position < list_length(hoisting->calls) && !equal(list_nth(hoisting->calls, position), node))
    ++position;
  if (position == list_length(hoisting->calls)) hoisting->calls = lappend(hoisting->calls, node);
  return parameter_for(node, hoisting->constant_count + position + 1);
}

bool finds_parameter(Node* node, void* nothing) {
  if (node == nullptr) return false;
  if (is_parameter(node) || IsA(node, CurrentOfExpr)) return true;
  return IsA(node, Query) ? query_tree_walker(castNode(Query, node), pg::walker(finds_parameter), nothing, 0)
                          : expression_tree_walker(node, pg::walker(finds_parameter), nothing);
}

}  // namespace

List* with_constants(List* constants, const pg::Arguments& arguments) {
  return pg::call([&] {
    for (const pg::Argument& argument : arguments)
      constants = lappend(constants, makeConst(argument.type, -1, InvalidOid, -1, argument.datum.value,
                                               argument.datum.isnull, false));
    return constants;
  });
}

Query* analyze_translation(const std::string& sql, List* constants, int skipped, Binding binding) {
  const pg::LocalSettings settings;
  settings.prefer_built_ins();
  Bindings bindings{constants, skipped, binding};
  const ParserSetupHook bind = [](ParseState* parser, void* state) {
    parser->p_paramref_hook = bind_reference;
    parser->p_ref_hook_state = state;
  };
  return pg::analyze_own_sql(sql.c_str(), bind, &bindings);
}

Query* hoist_calls(Query* query, int constant_count, List*& calls) {
  Hoisting hoisting{constant_count, calls};
  Node* changed = pg::call([&] { return hoist(pg::as_node(query), &hoisting); });
  calls = hoisting.calls;
  return castNode(Query, changed);
}

ParamListInfo evaluate_constants(const List* constants) {
  return pg::call([constants] {
    ParamListInfo values = makeParamList(list_length(constants));
    ExprContext context{};
    context.ecxt_per_query_memory = context.ecxt_per_tuple_memory = CurrentMemoryContext;
    context.ecxt_param_list_info = values;
    ParamExternData* value = values->params;
    for (Node* expression : pg::items<Node>(constants)) {
      *value = {0, true, 0, exprType(expression)};
      if (IsA(expression, Const)) {
        value->isnull = castNode(Const, expression)->constisnull;
        value->value = castNode(Const, expression)->constvalue;
      } else {
        value->value = ExecEvalExpr(ExecInitExpr(reinterpret_cast<Expr*>(expression), nullptr), &context,
                                    &value->isnull);
      }
      ++value;
    }
    return values;
  });
}

bool has_parameters(Query* statement) {
  return pg::call([statement] { return finds_parameter(pg::as_node(statement), nullptr); });
}

Node* parameter_for(const Node* expression, int number) {
  auto* parameter = makeNode(Param);
  parameter->paramkind = PARAM_EXTERN;
  parameter->paramid = number;
  parameter->paramtype = exprType(expression);
  parameter->paramtypmod = -1;
  parameter->paramcollid = exprCollation(expression);
  parameter->location = -1;
  return pg::as_node(parameter);
}

}  // namespace rqlstore::query
