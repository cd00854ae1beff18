#include "planner/sparql/parameters.h"

#include <fmt/core.h>

#include <set>

#include "types/error.h"
#include "types/utf8.h"

namespace rqlstore::planner::from_sparql {

void check_parameters(const sparql::Tree& tree, const Request& request) {
  std::set<std::string> unused(request.null_parameters.begin(), request.null_parameters.end());
  for (const auto& [name, type] : request.parameters) unused.insert(name);
  for (const OuterCondition& condition : request.outer_conditions) unused.erase(condition.parameter);
  for (const sparql::Node& node : tree.nodes()) {
    if (node.kind == sparql::Kind::kVariable) unused.erase(node.text);
  }
  if (unused.empty()) return;
  throw Error(sqlstate::kUndefinedParameter,
              fmt::format("parameter \"{}\" is not a variable of the query", utf8::excerpt(*unused.begin())))
      .with_hint("A key of params is the name of a variable, without its \"?\".");
}

}  // namespace rqlstore::planner::from_sparql
