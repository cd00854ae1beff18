#include "query/named/analysis.h"

#include <algorithm>

#include <dlfcn.h>

#include "pg/memory.h"
#include "pg/nodes.h"

extern "C" {
#include <nodes/nodeFuncs.h>
#include <parser/parser.h>
#include <plpgsql.h>
}

namespace rqlstore::query {

namespace {

std::vector<Analysis*> running;

const ParseState* outermost_of(const ParseState* parser) {
  while (parser->parentParseState != nullptr) parser = parser->parentParseState;
  return parser;
}

// PL/pgSQL also has expressions and assignments parsed. Absent for a parser with hooks that we do not know.
std::optional<RawParseMode> mode_of(const Analysis& analysis) {
  if (analysis.before_column == nullptr) return RAW_PARSE_DEFAULT;
  Dl_info library;
  if (dladdr(reinterpret_cast<void*>(analysis.before_column), &library) == 0 ||
      strstr(library.dli_fname, "/plpgsql.") == nullptr)
    return std::nullopt;
  const auto* expression = static_cast<const PLpgSQL_expr*>(analysis.parser->p_ref_hook_state);
  return strcmp(expression->query, analysis.source) == 0 ? std::optional(expression->parseMode)
                                                         : std::nullopt;
}

Node* query_within(Node* statement) {
  switch (nodeTag(statement)) {
    case T_ViewStmt:
      return castNode(ViewStmt, statement)->query;
    case T_CopyStmt:
      return castNode(CopyStmt, statement)->query;
    case T_PrepareStmt:
      return castNode(PrepareStmt, statement)->query;
    case T_ExplainStmt:
      return castNode(ExplainStmt, statement)->query;
    case T_DeclareCursorStmt:
      return castNode(DeclareCursorStmt, statement)->query;
    case T_CreateTableAsStmt:
      return castNode(CreateTableAsStmt, statement)->query;
    default:
      return nullptr;
  }
}

// Null for a statement that has no query, such as CREATE RULE, or whose queries pass through no hook.
Node* innermost_query(Node* statement) {
  while (Node* inner = query_within(statement)) statement = inner;
  const bool is_query = IsA(statement, SelectStmt) || IsA(statement, InsertStmt) ||
                        IsA(statement, UpdateStmt) || IsA(statement, DeleteStmt) ||
                        IsA(statement, MergeStmt) || IsA(statement, PLAssignStmt);
  return is_query ? statement : nullptr;
}

bool makes_view(Node* statement) {
  if (IsA(statement, ExplainStmt)) return makes_view(query_within(statement));
  return IsA(statement, ViewStmt) || (IsA(statement, CreateTableAsStmt) &&
                                      castNode(CreateTableAsStmt, statement)->objtype == OBJECT_MATVIEW);
}

struct Collection {
  NodeTag type;
  List* nodes;
};

bool collect(Node* node, Collection* collection) {
  if (node == nullptr) return false;
  if (nodeTag(node) == collection->type) collection->nodes = lappend(collection->nodes, node);
  return raw_expression_tree_walker(node, pg::walker(collect), collection);
}

}  // namespace

Analysis::Analysis(ParseState* outermost)
    : parser(outermost),
      source(outermost->p_sourcetext),
      before_column(outermost->p_pre_columnref_hook),
      after_column(outermost->p_post_columnref_hook) {
  running.push_back(this);
}

Analysis::~Analysis() { end(); }

void Analysis::end() { std::erase(running, this); }

// An analysis that never ended may have had a parser at the same address.
Analysis* Analysis::of(const ParseState* parser) {
  const auto found = std::find_if(
      running.rbegin(), running.rend(), [outermost = outermost_of(parser)](const Analysis* each) {
        return each->parser == outermost && each->after_column != outermost->p_post_columnref_hook &&
               each->source == outermost->p_sourcetext;
      });
  return found == running.rend() ? nullptr : *found;
}

Node* Analysis::tree() {
  if (tree_) return *tree_;
  tree_ = nullptr;
  const std::optional<RawParseMode> mode = mode_of(*this);
  if (!mode) return nullptr;
  const pg::ContextSwitch to_parser(memory);
  Node* statement = nullptr;
  for (const auto* each : pg::items<RawStmt>(pg::call([&] { return raw_parser(source, *mode); }))) {
    if (each->stmt_location <= constants.front()) statement = each->stmt;
  }
  if (statement == nullptr || innermost_query(statement) == nullptr) return nullptr;
  defines_view = makes_view(statement);
  // These three have their query analyzed by itself.
  const bool is_apart = IsA(statement, ViewStmt) || IsA(statement, CopyStmt) || IsA(statement, PrepareStmt);
  return *(tree_ = is_apart ? query_within(statement) : statement);
}

List* nodes_in(Node* tree, NodeTag type) {
  Collection collection{type, NIL};
  pg::call([&] { collect(innermost_query(tree), &collection); });
  return collection.nodes;
}

FuncCall* query_call_in(const Node* item) {
  if (!IsA(item, RangeFunction)) return nullptr;
  const List* functions = reinterpret_cast<const RangeFunction*>(item)->functions;
  auto* call = static_cast<FuncCall*>(linitial(static_cast<const List*>(linitial(functions))));
  const auto is_named = [call](const Language& language) {
    return language.name == std::string_view(strVal(llast(call->funcname)));
  };
  return IsA(call, FuncCall) && std::ranges::any_of(languages(), is_named) ? call : nullptr;
}

bool has_bare_star(const SelectStmt& select) {
  for (const auto* target : pg::items<ResTarget>(select.targetList)) {
    if (IsA(target->val, ColumnRef) && IsA(linitial(castNode(ColumnRef, target->val)->fields), A_Star))
      return true;
  }
  return false;
}

}  // namespace rqlstore::query
