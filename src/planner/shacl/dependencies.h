#pragma once

#include "planner/shacl/translator.h"

namespace rqlstore::planner::shacl {

// Which triples decide whether a node conforms. A change can matter only to the nodes from which it is
// reached, and the way to the first changed triple is still there afterwards. So those nodes are found
// backwards from the change.
class Dependencies {
 public:
  enum class End : uint8_t { kSubject, kObject, kAnywhere };

  // A constraint looks at triples that have one end at a node that `path` leads to from the focus node.
  struct Use {
    const Shape* shape;
    const Constraint* constraint;  // null for a target, so that all the shape's constraints count
    const Path* path;
    End end = End::kSubject;
    bool minds_additions = true;
    bool minds_removals = true;
  };

  // A constraint has the shape's values tested against another.
  struct Reference {
    const Shape* shape;
    const Constraint* constraint;
  };

  // A staged shape, and the way to the nodes that are tested against it.
  struct Demand {
    const Shape* shape;
    const Path* path;
  };

  using Readings = std::function<std::vector<Reading>(const Shape&, const Constraint&)>;

  Dependencies(const Shapes& shapes, const DataGraph& data, const Readings& readings);

  // Of a predicate's statements or, for rdf:type, of one class's.
  std::vector<const Use*> uses_of(const std::string& key, bool is_class) const;
  // The uses of the classes that a link from this parent may change.
  std::vector<const Use*> uses_below(const std::string& parent) const;
  bool is_target_class(const Shape& shape, const std::string& cls) const;
  bool has_negated_recursion() const;
  const std::vector<Reference>& references_to(const Shape& shape) const { return references_[shape.number]; }
  const std::vector<Demand>& demands_of(const Shape& shape) const { return demands_[shape.number]; }

 private:
  void find_negated();
  void add_targets(const Shape& shape);
  void add_uses(const Shape& shape, const Constraint& constraint, const Readings& readings);
  void add_path(Use use, const Path& path, bool is_inverse);
  void add_class(const Use& use, const std::string& cls);
  void add_demands(const Shape& from, const Shape& shape, const Path* way);

  const Shapes& shapes_;
  const DataGraph& data_;
  // The empty predicate stands for any.
  std::multimap<std::string, Use> by_predicate_;
  std::multimap<std::string, Use> by_class_;
  std::vector<std::vector<Reference>> references_;
  std::vector<std::vector<Demand>> demands_;
  // Whether to conform to it can be a fault.
  std::vector<bool> is_negated_;
  sparql::Tree parts_;
};

}  // namespace rqlstore::planner::shacl
