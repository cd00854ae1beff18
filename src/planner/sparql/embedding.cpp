#include <utility>

#include "planner/sparql/translator.h"

// Paths and queries as parts of a pattern that another front end builds.
namespace rqlstore::planner::from_sparql {

void Translator::read_asserted(const Graphs& graphs) {
  shows_hierarchy_ = false;
  dataset_ = {graphs, std::nullopt};
  context_.graphs = graphs;
}

ExprPtr Translator::follow(Pattern& pattern, const Node& path, const ExprPtr& start, bool is_backward) {
  const PathType type = type_of(path);
  const Type& far = is_backward ? type.subject : type.object;
  const End near{start, true};
  const End end{new_variable("value", {type.may_be_empty ? far.kinds | start->type.kinds : far.kinds}),
                false};
  add_path(pattern, path, is_backward ? end : near, is_backward ? near : end);
  return end.expr;
}

QueryPtr Translator::prebound(const Node& query, const std::map<std::string, ExprPtr>& values) {
  Bindings outside = std::exchange(parameters_, {});
  const std::vector<ExprPtr> lists = std::exchange(lists_, {});
  for (const auto& [name, leaf] : values) parameters_[name] = {leaf};
  blank_blocks_.clear();
  names_durations_ = true;
  QueryPtr rows = select(query, query.text == "ask" ? nullptr : query.children[sparql::kResult]).query;
  parameters_ = std::move(outside);
  lists_ = lists;
  return rows;
}

}  // namespace rqlstore::planner::from_sparql
