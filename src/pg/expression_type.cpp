#include "pg/expression_type.h"
#include "pg/session.h"

extern "C" {
#include <nodes/nodeFuncs.h>
#include <parser/parse_expr.h>
#include <parser/parse_func.h>
#include <parser/parser.h>
#include <utils/builtins.h>
}

namespace rqlstore::pg {
namespace {

// Asks before analysing the call, since an error cannot be caught without a subtransaction.
bool has_function(ParseState* state, const FuncCall* function) {
  const int count = list_length(function->args);
  if (count > FUNC_MAX_ARGS) return false;
  Oid types[FUNC_MAX_ARGS];
  List* arguments = NIL;
  for (int i = 0; i < count; ++i) {
    Node* argument = transformExpr(state, static_cast<Node*>(copyObjectImpl(list_nth(function->args, i))),
                                   EXPR_KIND_WHERE);
    types[i] = exprType(argument);
    arguments = lappend(arguments, argument);
  }
  Oid id = InvalidOid;
  Oid result = InvalidOid;
  Oid variadic_type = InvalidOid;
  Oid* declared_types = nullptr;
  bool returns_set = false;
  int variadic_count = 0;
  const FuncDetailCode found =
      func_get_detail(function->funcname, arguments, NIL, count, types, true, true, false, &id, &result,
                      &returns_set, &variadic_count, &variadic_type, &declared_types, nullptr);
  return found != FUNCDETAIL_NOTFOUND && found != FUNCDETAIL_MULTIPLE;
}

}  // namespace

std::optional<std::string> expression_type(const std::string& expression) {
  const LocalSettings settings;
  settings.prefer_built_ins();
  const std::string sql = "SELECT " + expression;
  const char* name = call([&]() -> const char* {
    const auto* select =
        castNode(SelectStmt, linitial_node(RawStmt, raw_parser(sql.c_str(), RAW_PARSE_DEFAULT))->stmt);
    Node* parsed = linitial_node(ResTarget, select->targetList)->val;
    ParseState* state = make_parsestate(nullptr);
    if (IsA(parsed, FuncCall) && !has_function(state, castNode(FuncCall, parsed))) return nullptr;
    // As in WHERE, which allows only what gives one value a row.
    return format_type_be(exprType(transformExpr(state, parsed, EXPR_KIND_WHERE)));
  });
  return name == nullptr ? std::nullopt : std::optional<std::string>(name);
}

}  // namespace rqlstore::pg
