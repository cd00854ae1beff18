// Projection and the solution modifiers.
#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "planner/sparql/translator.h"
#include "types/utf8.h"

namespace rqlstore::planner::from_sparql {
namespace {

const Node& name_of(const Node& projected) {
  return projected.kind == Kind::kAlias ? projected[1] : projected;
}

void count_mentions(const Node* node, std::map<std::string_view, size_t>& mentions) {
  if (!node) return;
  if (node->kind == Kind::kVariable) ++mentions[node->text];
  for (const Node* child : node->children) count_mentions(child, mentions);
}

}  // namespace

// All that comes before the projection.
Solutions Translator::solutions_of(const Node& query, const Node* projection) {
  const auto part = [&query](sparql::QueryPart which) { return query.children[which]; };
  Solutions solutions = matches(part(sparql::kWhere));
  aggregate(solutions, query, projection);
  if (const Node* having = part(sparql::kHaving)) {
    prepare(solutions, *having);
    for (const Node* test : having->children)
      solutions.pattern.push_back(filter(condition(*test, solutions, Wants::kTruth)));
  }
  if (part(sparql::kData)) add_values(solutions, query[sparql::kData]);
  return solutions;
}

// Without a list, projects every variable.
Projection Translator::select(const Node& query, const Node* projection) {
  Solutions solutions = solutions_of(query, projection);
  const Node* order = query.children[sparql::kOrderBy];
  if (order) prepare(solutions, *order);
  Projection result;
  std::vector<Field> fields;
  const auto add_column = [&](const std::string& name, Binding binding) {
    fields.push_back({name, binding.expr->type});
    require_width(fields.size(), binding.offset);
    result.columns.push_back(std::move(binding));
  };
  if (projection && projection->kind == Kind::kList) {
    prepare(solutions, *projection);
    std::map<std::string_view, size_t> mentions;
    count_mentions(projection, mentions);
    count_mentions(order, mentions);
    std::set<std::string_view> listed;
    for (const Node* item : projection->children) {
      const Node& variable = name_of(*item);
      const bool is_new = listed.insert(variable.text).second;
      if (item->kind == Kind::kAlias) {
        if (!is_new)
          throw misuse(variable, fmt::format("variable ?{} is already in use", utf8::excerpt(variable.text)));
        const ExprPtr expr = value((*item)[0], solutions);
        // A value that nothing else reads needs no variable.
        if (mentions[variable.text] == 1 && !find(solutions, variable.text)) {
          add_column(variable.text, {expr, false, variable.offset});
          continue;
        }
        add_alias(solutions, *item, expr);
      }
      warn_if_unbound(solutions, variable);
      Binding binding = find(solutions, variable.text).value_or(Binding{unbound(), false});
      binding.offset = variable.offset;
      if (is_new) add_column(variable.text, std::move(binding));
    }
  } else {
    for (const std::string& name : visible_names(solutions.bindings)) {
      if (!projection || !unmentioned_.contains(name)) add_column(name, solutions.bindings.at(name));
    }
  }
  std::vector<ExprPtr> outputs;
  outputs.reserve(fields.size());
  for (const Binding& column : result.columns) outputs.push_back(column.expr);
  result.query = ordered(query, std::move(solutions), outputs, fields);
  return result;
}

// What is substituted from outside reaches only the variables that the subquery projects.
Projection Translator::subselect(const Node& query) {
  const Node& projection = query[sparql::kResult];
  Bindings substituted = projection.kind == Kind::kStar ? *context_.substituted : parameters_;
  for (const Node* item : projection.children) {
    const auto outer = context_.substituted->find(item->text);
    if (item->kind == Kind::kVariable && outer != context_.substituted->end()) substituted.insert(*outer);
  }
  const Bindings* outside = std::exchange(context_.substituted, &substituted);
  Projection result = select(query, &projection);
  context_.substituted = outside;
  return result;
}

// Applies ORDER BY, DISTINCT and the slice.
QueryPtr Translator::ordered(const Node& query, Solutions solutions, const std::vector<ExprPtr>& outputs,
                             const std::vector<Field>& fields) {
  std::vector<SortKey> order;
  if (const Node* keys = query.children[sparql::kOrderBy]) {
    require_width(outputs.size() + keys->children.size(), keys->offset);
    for (const Node* key : keys->children)
      order.push_back({value((*key)[0], solutions), key->text == "desc", true});
  }
  Select select{std::move(solutions.pattern), outputs, std::move(order)};
  if (query.distinct) {
    Group distinct{nullptr, fields.size()};
    std::vector<Field> columns = fields;
    const auto position_of = [&outputs](const SortKey& key) -> size_t {
      return std::find(outputs.begin(), outputs.end(), key.value) - outputs.begin();
    };
    order = select.order;
    // Where rows are sorted by more than they show, each distinct one goes where it first occurs.
    select.is_numbered = std::any_of(order.begin(), order.end(),
                                     [&](const SortKey& key) { return position_of(key) == outputs.size(); });
    if (select.is_numbered) {
      distinct.aggregates = {{Aggregate::Function::kMinimum, fields.size()}};
      columns.push_back({"position", Type::integer()});
      order = {{nullptr, false, true}};
    }
    distinct.input = make_query({std::move(select), columns});
    Step rows{step::Subquery{make_query({std::move(distinct), columns})}};
    for (const Field& column : columns) rows.operands.push_back(new_variable(column.name, column.type));
    for (SortKey& key : order) key.value = rows.operands[position_of(key)];
    select = {{rows},
              {rows.operands.begin(), rows.operands.begin() + static_cast<ptrdiff_t>(fields.size())},
              std::move(order)};
  }
  select.limit = row_count(query.children[sparql::kLimit]);
  select.offset = row_count(query.children[sparql::kOffset]);
  return make_query({std::move(select), fields});
}

}  // namespace rqlstore::planner::from_sparql
