#include <algorithm>

#include "planner/rewrite/rules.h"

namespace rqlstore::planner::rewrite {

QueryPtr hash_distinct_counts(const QueryPtr& query) {
  const auto* group = std::get_if<Group>(&query->what);
  if (group == nullptr || group->aggregates.empty()) return query;
  // The input must have only the keys and what is counted.
  const std::optional<size_t> column = group->aggregates[0].column;
  if (column && group->input->fields.size() > group->keys + (*column < group->keys ? 0 : 1)) return query;
  const auto counts_distinct = [&](const Aggregate& aggregate) {
    return aggregate.function == Aggregate::Function::kCount && aggregate.distinct &&
           aggregate.column == column;
  };
  if (!std::all_of(group->aggregates.begin(), group->aggregates.end(), counts_distinct)) return query;
  Group counting = *group;
  counting.input = make_query({Group{group->input, group->input->fields.size()}, group->input->fields});
  for (Aggregate& aggregate : counting.aggregates) aggregate.distinct = false;
  return make_query({std::move(counting), query->fields});
}

}  // namespace rqlstore::planner::rewrite
