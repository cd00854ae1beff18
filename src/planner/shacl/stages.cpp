#include <algorithm>

#include "planner/shacl/shapes.h"

// Which shapes are recursive, and in what order the staged ones are decided.
namespace rqlstore::planner::shacl {

namespace {

// In constraints, with those of the shapes that it refers to.
constexpr size_t kLargestInline = 48;

using Links = std::vector<std::vector<size_t>>;

// Appends the unvisited shapes that `start` leads to, each after those that it leads to.
void visit_from(size_t start, const Links& links, std::vector<bool>& is_visited, std::vector<size_t>& order) {
  if (is_visited[start]) return;
  is_visited[start] = true;
  for (std::vector<std::pair<size_t, size_t>> way = {{start, 0}}; !way.empty();) {
    const auto [shape, taken] = way.back();
    if (taken == links[shape].size()) {
      order.push_back(shape);
      way.pop_back();
      continue;
    }
    ++way.back().second;
    const size_t next = links[shape][taken];
    if (!is_visited[next]) way.emplace_back(next, 0);
    is_visited[next] = true;
  }
}

}  // namespace

// Kosaraju's algorithm, which gives the groups of shapes that refer to each other, the lowest first.
void find_stages(std::deque<Shape>& shapes) {
  Links down(shapes.size());
  Links up(shapes.size());
  for (const Shape& shape : shapes) {
    for (const Constraint& constraint : shape.constraints) {
      for (const Shape* other : constraint.shapes) {
        down[shape.number].push_back(other->number);
        up[other->number].push_back(shape.number);
      }
    }
  }
  std::vector<size_t> order;
  std::vector<bool> is_visited(shapes.size());
  for (const Shape& shape : shapes) visit_from(shape.number, up, is_visited, order);

  is_visited.assign(shapes.size(), false);
  std::vector<size_t> sizes(shapes.size());
  size_t stage = 0;
  for (auto start = order.rbegin(); start != order.rend(); ++start, ++stage) {
    std::vector<size_t> group;
    visit_from(*start, down, is_visited, group);
    for (const size_t number : group) {
      Shape& shape = shapes[number];
      shape.stage = stage;
      shape.is_recursive = group.size() > 1 || std::ranges::count(down[number], number) > 0;
      size_t size = shape.constraints.size();
      for (const size_t other : down[number]) size += sizes[other];
      shape.is_staged = shape.is_recursive || size > kLargestInline;
      sizes[number] = shape.is_staged ? 0 : size;
    }
  }
}

}  // namespace rqlstore::planner::shacl
