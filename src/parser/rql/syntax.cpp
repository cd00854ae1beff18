#include "parser/rql/syntax.h"

#include <fmt/core.h>

#include <algorithm>

#include "parser/limits.h"
#include "types/error.h"

namespace rqlstore::rql {

bool same_syntax(const Node& left, const Node& right) {
  auto same_child = [](const Node* a, const Node* b) { return a && b ? same_syntax(*a, *b) : a == b; };
  return left.kind == right.kind && left.text == right.text && left.qualifier == right.qualifier &&
         left.direct == right.direct && left.distinct == right.distinct && left.optional == right.optional &&
         std::equal(left.children.begin(), left.children.end(), right.children.begin(), right.children.end(),
                    same_child);
}

Node* Tree::add(Kind kind, int offset, std::initializer_list<const Node*> children, std::string text) {
  Node* node = &nodes_.emplace_back();
  node->kind = kind;
  node->offset = offset;
  node->text = std::move(text);
  for (const Node* child : children) append(node, child);
  return node;
}

Node* Tree::append(Node* parent, const Node* child) {
  parent->children.push_back(child);
  if (child) parent->height = std::max(parent->height, child->height + 1);
  if (parent->height > limits::kNesting) throw_too_deep(parent->offset);
  return parent;
}

Node* Tree::chain(Kind kind, const Node& symbol, Node* left, const Node* right) {
  if (left->kind == kind && left->text == symbol.text) return append(left, right);
  return add(kind, symbol.offset, {left, right}, symbol.text);
}

void throw_too_deep(int offset) {
  throw Error(sqlstate::kStatementTooComplex,
              fmt::format("query is nested more than {} levels deep", limits::kNesting))
      .at(offset);
}

}  // namespace rqlstore::rql
