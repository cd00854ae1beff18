#include <fmt/core.h>

#include "planner/rql/translator.h"

// broader and narrower, over SKOS.
namespace rqlstore::planner::from_rql {

// A link may be stated from either end. The transitive properties tell nothing of what is direct.
Collection Translator::related_terms(const Node& call) {
  require_arguments(call, 1, 1);
  const ExprPtr term = new_variable("term", Type::resource());
  Collection rows{{}, {{term}}, {"term"}};
  Pattern& pattern = rows.select.pattern;
  const Value start = simplified(some_value(call[0], pattern), pattern);
  if (start.is_tuple() || (start.expr->type.is_certain && (start.expr->type.kinds & xsd::kResource) == 0))
    throw mismatch(call[0], fmt::format("{} needs a resource, not {}", call.text, describe(start)));
  const bool is_upward = call.text == "broader";
  const std::vector<ExprPtr> ends = {is_upward ? start.expr : term, is_upward ? term : start.expr};

  step::Walk walk{.hop = {},
                  .from = new_variable("lower", Type::resource()),
                  .to = new_variable("upper", Type::resource()),
                  .repeats = !call.direct,
                  .first_hop = {}};
  step::Either links;
  for (const std::string_view name : {"broader", "narrower", "broaderTransitive", "narrowerTransitive"}) {
    const Entry* property =
        schema_.find(Hierarchy::kProperty, fmt::format("http://www.w3.org/2004/02/skos/core#{}", name));
    if (property == nullptr || (call.direct && name.ends_with("Transitive"))) continue;
    const bool is_inverse = name.starts_with("narrower");
    links.branches.push_back(
        {{step::Triple{},
          {is_inverse ? walk.to : walk.from, make_constant(*property), is_inverse ? walk.from : walk.to}}});
  }
  if (links.branches.empty()) {
    schema_.remark(
        {fmt::format("{} finds nothing, since the store has no skos:broader or skos:narrower", call.text),
         {}});
    return {{{filter(make_boolean(false))}}, {{make_expr({Op::kNull, Type::resource()})}}, {"term"}};
  }
  walk.hop = {{std::move(links), {walk.from, walk.to}}};
  pattern.push_back({std::move(walk), ends});
  return is_collection_form(call[0]) ? without_duplicates(std::move(rows)) : rows;
}

}  // namespace rqlstore::planner::from_rql
