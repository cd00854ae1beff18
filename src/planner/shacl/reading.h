#pragma once

#include "planner/shacl/shapes.h"

// From the triples of a graph to Shapes.
namespace rqlstore::planner::shacl {

struct Source {
  const ShapesGraph& graph;
  const Namer& namer;
  const std::function<void()>& check_interrupts;
  sparql::Tree& paths;
};

// The parameters of one node, which is a shape or belongs to one. All of it throws Error naming that shape.
class Parameters {
 public:
  enum class Sort : uint8_t { kAny, kIri, kResource, kLiteral, kString, kText, kCount, kBoolean };

  Parameters(const Source& source, const Shape& shape, std::string node)
      : source_(source), shape_(shape), node_(std::move(node)) {}

  // The names are in SHACL's namespace.
  std::vector<std::string> all(std::string_view name, Sort sort) const;
  std::optional<std::string> at_most_one(std::string_view name, Sort sort) const;
  std::string one(std::string_view name, Sort sort) const;
  bool is_true(std::string_view name) const;
  std::vector<std::string> members(std::string_view name, const std::string& list, Sort sort) const;

  [[noreturn]] void fail(std::string_view fault) const { throw ill_formed(shape_, source_.namer, fault); }

 private:
  void check(std::string_view what, const std::string& term, Sort sort) const;

  const Source& source_;
  const Shape& shape_;
  std::string node_;
};

// read_shapes.cpp
void read_shapes(const Source& source, std::deque<Shape>& shapes);

// read_paths.cpp
const Path* read_path(const Source& source, const Shape& shape, const std::string& node);

// read_queries.cpp. `components` are those that the graph defines.
void read_queries(const Source& source, const std::vector<std::string>& components, Shape& shape);

}  // namespace rqlstore::planner::shacl
