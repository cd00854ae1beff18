#include "parser/rql/syntax.h"

#include <algorithm>

namespace rqlstore::rql {

bool same_syntax(const Node& left, const Node& right) {
  auto same_child = [](const Node* a, const Node* b) { return a && b ? same_syntax(*a, *b) : a == b; };
  return left.kind == right.kind && left.text == right.text && left.qualifier == right.qualifier &&
         left.direct == right.direct && left.distinct == right.distinct && left.optional == right.optional &&
         std::equal(left.children.begin(), left.children.end(), right.children.begin(), right.children.end(),
                    same_child);
}

}  // namespace rqlstore::rql
