#pragma once

#include <deque>
#include <functional>
#include <memory>

#include "parser/sparql/syntax.h"
#include "planner/shacl/shapes_graph.h"
#include "types/error.h"

// What a graph of shapes says, once it is known to be well formed. Terms are in their stored form.
namespace rqlstore::planner::shacl {

// SHACL's paths are SPARQL's: kIri, kInverse, kSequence, kAlternative and kRepeat.
using Path = sparql::Node;

struct Shape;

// SHACL's constraint components. Those up to kProperty test each value by itself.
enum class Component : uint8_t {
  kClass,
  kDatatype,
  kNodeKind,
  kMinExclusive,
  kMinInclusive,
  kMaxExclusive,
  kMaxInclusive,
  kMinLength,
  kMaxLength,
  kPattern,
  kLanguageIn,
  kIn,
  kDisjoint,
  kNot,
  kAnd,
  kOr,
  kXone,
  kNode,
  kProperty,
  kMinCount,
  kMaxCount,
  kUniqueLang,
  kEquals,
  kLessThan,
  kLessThanOrEquals,
  kQualifiedMinCount,
  kQualifiedMaxCount,
  kClosed,
  kHasValue,
  kSparql,
};

// That of its main parameter in SHACL's namespace, such as minCount.
std::string_view parameter_name(Component component);

// A query of SHACL-SPARQL, as one shape uses it.
struct EmbeddedQuery {
  sparql::Tree tree;
  std::map<std::string, std::string, std::less<>> prefixes;
  std::map<std::string, std::string> parameters;
  std::vector<std::string> messages;
  // One of these: the value of sh:sparql, or the component whose validator it is.
  std::string source;
  std::string component;

  const sparql::Node& query() const { return *tree.root->children.back(); }
  bool is_ask() const { return query().text == "ask"; }
};

struct Constraint {
  Component component;
  // The parameter's value, or the members of that list. sh:pattern has its flags next, and sh:closed the
  // predicates that it allows.
  std::vector<std::string> terms = {};
  // For a qualified count, that to count and then the siblings that must not hold.
  std::vector<const Shape*> shapes = {};
  std::shared_ptr<const EmbeddedQuery> query = {};

  bool tests_each_value() const { return component <= Component::kProperty; }
  std::string component_uri() const;
};

struct Target {
  enum class Sort : uint8_t { kNode, kClass, kSubjectsOf, kObjectsOf };
  Sort sort;
  std::string term;
};

// One that is deactivated has neither targets nor constraints.
struct Shape {
  size_t number = 0;
  std::string node;
  // The shape by which it was first reached, if it was.
  const Shape* referrer = nullptr;
  const Path* path = nullptr;
  std::vector<Target> targets;
  std::vector<Constraint> constraints;
  std::string severity;
  std::vector<std::string> messages;

  // A shape refers only to those of its own stage or a lower one, and to its own only if it is recursive.
  size_t stage = 0;
  bool is_recursive = false;
  // The nodes that fail it are found beforehand, since it is recursive or too large to be part of a query.
  bool is_staged = false;
};

// Writes a term for a message.
using Namer = std::function<std::string(const std::string& term)>;

class Shapes {
 public:
  // Throws Error, naming the shape, for one that is ill formed.
  Shapes(const ShapesGraph& graph, const Namer& namer, const std::function<void()>& check_interrupts);
  Shapes(const Shapes&) = delete;
  Shapes& operator=(const Shapes&) = delete;

  const std::deque<Shape>& all() const { return shapes_; }
  // One after the other. Null is the path of no steps.
  const Path* joined(const Path* first, const Path* second) const;

 private:
  std::deque<Shape> shapes_;
  mutable sparql::Tree paths_;
};

// Sets the stages, and what is recursive or staged.
void find_stages(std::deque<Shape>& shapes);

// In SPARQL's syntax.
std::string path_text(const Path& path, const Namer& namer);
// A blank node is named by its path and by the shape that has it.
std::string name_of(const Shape& shape, const Namer& namer);
Error ill_formed(const Shape& shape, const Namer& namer, std::string_view fault);

// The properties in SHACL's namespace that neither its Core nor SHACL-SPARQL has.
std::vector<std::string> unknown_terms(const ShapesGraph& graph);

}  // namespace rqlstore::planner::shacl
