#include "planner/traversal.h"

#include <unordered_set>

namespace rqlstore::planner {
namespace {

class Traversal {
 public:
  explicit Traversal(const Visitor& visitor) : visitor_(visitor) {}

  void visit(const Expr& expr) {
    if (!expr.is_leaf() && !seen_.insert(&expr).second) return;
    if (visitor_.on_expr) visitor_.on_expr(expr);
    visit(expr.arguments);
    visit(expr.query);
  }

  void visit(const Query& query) {
    if (!seen_.insert(&query).second) return;
    if (visitor_.on_query) visitor_.on_query(query);
    std::visit([this](const auto& what) { visit(what); }, query.what);
  }

  void visit(const Step& step) {
    if (visitor_.on_step) visitor_.on_step(step);
    visit(step.operands);
    if (const Graphs* graphs = step.graphs()) visit(graphs->names);
    if (const auto* either = step.as<step::Either>()) visit(either->branches);
    if (const auto* closure = step.as<step::Closure>()) visit(closure->pairs);
    if (const auto* walk = step.as<step::Walk>()) visit(walk->hop);
    if (const auto* walk = step.as<step::Walk>()) visit(walk->nodes);
    if (const auto* subquery = step.as<step::Subquery>()) visit(subquery->query);
    if (const auto* extend = step.as<step::Extend>()) visit(extend->value);
    if (const auto* optional = step.as<step::Optional>()) visit(optional->pattern);
    if (const auto* filter = step.as<step::Filter>()) visit(filter->condition);
  }

 private:
  template <typename Node>
  void visit(const std::shared_ptr<const Node>& node) {
    if (node) visit(*node);
  }

  template <typename Item>
  void visit(const std::vector<Item>& items) {
    for (const Item& item : items) visit(item);
  }

  void visit(const Select& select) {
    visit(select.pattern);
    visit(select.outputs);
    visit(select.order);
    visit(select.limit);
    visit(select.offset);
  }

  void visit(const SortKey& key) { visit(key.value); }
  void visit(const Group& group) { visit(group.input); }
  void visit(const SetOperation& operation) { visit(operation.operands); }
  void visit(const Values& values) { visit(values.rows); }

  const Visitor& visitor_;
  // Shared nodes would otherwise be walked once for each way to reach them.
  std::unordered_set<const void*> seen_;
};

}  // namespace

void traverse(const Expr& expr, const Visitor& visitor) { Traversal(visitor).visit(expr); }
void traverse(const Query& query, const Visitor& visitor) { Traversal(visitor).visit(query); }
void traverse(const Step& step, const Visitor& visitor) { Traversal(visitor).visit(step); }

}  // namespace rqlstore::planner
