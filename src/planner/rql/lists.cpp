#include "planner/rql/translator.h"

// Parameters that are arrays. One is a collection where a collection is expected, and anywhere else it stands
// for each member in turn, like a variable of the select.
namespace rqlstore::planner::from_rql {

namespace {

bool expects_collection(const Node& parent, size_t child) {
  const bool is_range =
      parent.kind == Kind::kIn || parent.kind == Kind::kExists || parent.kind == Kind::kForall;
  const bool is_whole_path = parent.kind == Kind::kStep && !parent.children[rql::kStart];
  return (is_range && child == 1) || (is_whole_path && child == rql::kLabel) ||
         (parent.kind == Kind::kIndex && child == 0) || parent.kind == Kind::kSetOperation ||
         is_aggregate(parent);
}

}  // namespace

bool Translator::is_list(const Node& node) const {
  if (node.kind != Kind::kParameter) return false;
  const auto given = request_.parameters.find(node.text);
  return given != request_.parameters.end() && given->second.is_list();
}

Collection Translator::list_members(const Node& parameter) {
  Type type = Type::certain(kinds::of_parameter(request_.parameters.at(parameter.text)));
  type.container = Container::kLikely;
  const ExprPtr list = make_expr({.op = Op::kParameter, .type = type, .text = parameter.text});
  const ExprPtr member = new_variable(column_name(parameter), type);
  return {{{{step::Extend{list, true, true}, {member}}}}, {{member}}, {column_name(parameter)}};
}

void Translator::bind_lists(const Node& node, Pattern& pattern) {
  for (size_t i = 0; i < node.children.size(); ++i) {
    const Node* child = node.children[i];
    if (child == nullptr) continue;
    bind_lists(*child, pattern);
    if (is_list(*child) && !expects_collection(node, i) && !find_variable(*child))
      scope_->variables["?" + child->text] = member_of(list_members(*child), pattern);
  }
}

}  // namespace rqlstore::planner::from_rql
