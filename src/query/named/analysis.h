#pragma once

#include <map>
#include <optional>
#include <set>
#include <vector>

#include "query/call.h"
#include "query/named/advice.h"

extern "C" {
#include <parser/parse_node.h>
}

namespace rqlstore::query {

// A call that is to get real columns.
struct NamedCall {
  Call call;
  std::vector<planner::Column> columns;
};

// What is known of a statement with calls while PostgreSQL analyzes it. It lives in the parser's memory.
struct Analysis {
  explicit Analysis(ParseState* outermost);
  ~Analysis();
  Analysis(const Analysis&) = delete;
  Analysis& operator=(const Analysis&) = delete;

  // Null unless the parser, or one around it, has one that is not over.
  static Analysis* of(const ParseState* parser);
  void end();

  // The statement's parse tree, or the query in it. Null if it is not one that can be analyzed again.
  Node* tree();

  ParseState* const parser;
  const char* const source;
  MemoryContext const memory = CurrentMemoryContext;
  // The parser's own.
  const PreParseColumnRefHook before_column;
  const PostParseColumnRefHook after_column;

  // The locations of the constants, and of the calls.
  std::vector<int> constants;
  std::map<int, NamedCall> named;
  // Columns of calls whose names were taken for something outside.
  std::set<std::pair<int, std::string>> hidden;
  bool is_second = false;
  // The call of INSERT ... SELECT * FROM call, and whether its one column would have been refused.
  int inserted_call = -1;
  bool was_insert_disguised = false;
  Relation real_target = nullptr;  // while the parser has a copy
  // The columns among which a name was last sought in vain.
  std::string columns_in_sight;
  bool defines_view = false;
  std::optional<Advice> advice;

 private:
  std::optional<Node*> tree_;
};

// The nodes of one type in a parse tree.
List* nodes_in(Node* tree, NodeTag type);

// The call in an item of FROM, if its function is named as a query language is. Otherwise null.
FuncCall* query_call_in(const Node* item);

// Whether the select list has a bare "*".
bool has_bare_star(const SelectStmt& select);

}  // namespace rqlstore::query
