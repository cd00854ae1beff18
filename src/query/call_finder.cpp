#include "query/call_finder.h"

#include "pg/nodes.h"

extern "C" {
#include <access/transam.h>
#include <catalog/pg_class.h>
#include <nodes/nodeFuncs.h>
}

namespace rqlstore::query {
namespace {

// Every statement passes through here, so most must leave without a look at the catalogs.
bool may_be_ours(const RangeTblEntry* entry) {
  if (entry->rtekind != RTE_FUNCTION) return false;
  const Node* expression = linitial_node(RangeTblFunction, entry->functions)->funcexpr;
  return IsA(expression, FuncExpr) &&
         reinterpret_cast<const FuncExpr*>(expression)->funcid >= FirstNormalObjectId;
}

bool collect_queries(Node* node, List** queries) {
  if (node == nullptr) return false;
  if (!IsA(node, Query)) return expression_tree_walker(node, pg::walker(collect_queries), queries);
  auto* query = castNode(Query, node);
  *queries = lappend(*queries, query);
  const auto is_nested = [](const RangeTblEntry* entry) { return entry->rtekind == RTE_SUBQUERY; };
  bool has_inner = query->hasSubLinks || query->cteList != NIL;
  for (const auto* entry : pg::items<RangeTblEntry>(query->rtable)) has_inner |= is_nested(entry);
  return has_inner && query_tree_walker(query, pg::walker(collect_queries), queries, 0);
}

std::optional<FoundCall::Level> level_above(const Query* inner, const List* queries) {
  for (auto* query : pg::items<Query>(queries)) {
    for (int i = 1; i <= list_length(query->rtable); ++i) {
      if (list_nth_node(RangeTblEntry, query->rtable, i - 1)->subquery == inner) return {{query, i}};
    }
  }
  return std::nullopt;
}

List* queries_in(Query* statement) {
  List* queries = NIL;
  pg::call([&] { collect_queries(reinterpret_cast<Node*>(statement), &queries); });
  return queries;
}

}  // namespace

bool has_tables(Query* statement) {
  for (const auto* query : pg::items<Query>(queries_in(statement))) {
    for (const auto* entry : pg::items<RangeTblEntry>(query->rtable)) {
      if (entry->rtekind == RTE_RELATION && entry->relkind != RELKIND_VIEW) return true;
    }
  }
  return false;
}

std::vector<FoundCall> find_calls(Query* statement) {
  const List* queries = queries_in(statement);
  std::vector<FoundCall> calls;
  for (auto* query : pg::items<Query>(queries)) {
    for (int i = 1; i <= list_length(query->rtable); ++i) {
      auto* entry = list_nth_node(RangeTblEntry, query->rtable, i - 1);
      const auto site = may_be_ours(entry) ? CallSite::at(entry) : std::nullopt;
      if (!site) continue;
      FoundCall& found = calls.emplace_back(FoundCall{*site, {{query, i}}});
      while (const auto above = level_above(found.levels.back().query, queries))
        found.levels.push_back(*above);
    }
  }
  return calls;
}

bool locks_rows(Query* statement) {
  for (const auto* query : pg::items<Query>(queries_in(statement))) {
    if (query->rowMarks != NIL || (query->commandType != CMD_SELECT && query->commandType != CMD_INSERT))
      return true;
  }
  return false;
}

}  // namespace rqlstore::query
