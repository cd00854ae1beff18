#pragma once

#include "planner/shacl/shapes.h"
#include "planner/sparql/translator.h"

namespace rqlstore::planner::shacl {

// The triples that shapes are checked against.
struct DataGraph {
  Graphs graphs;
  // Its statements of rdfs:subClassOf, from parent to child.
  std::multimap<std::string, std::string> subclasses = {};
  // For $shapesGraph. Empty unless the shapes are in a named graph.
  std::string shapes_graph = {};
};

// Where a query's focus nodes come from. A list is the parameter kListName.
enum class Focus : uint8_t { kTargets, kListedTargets, kListed };
inline constexpr const char* kListName = "nodes";

// One constraint, for the focus nodes that a shape with targets gives it.
struct Check {
  // From that shape, by sh:property, to the one that has the constraint.
  std::vector<const Shape*> chain;
  const Constraint* constraint;
  // sh:equals has two checks, and this is the one for the other property's values.
  bool is_reversed = false;

  const Shape& shape() const { return *chain.back(); }
};

// The columns of a check's rows. The detail is a number of values, a language or another value. Those of
// an embedded query follow.
enum CheckColumn : uint8_t { kFocus, kValue, kPath, kDetail, kCheckColumns };

std::vector<Check> checks_of(const Shape& shape, const Namer& namer);

// What an embedded query reads: the statements of a predicate, or with none of any.
struct Reading {
  enum class Subject : uint8_t { kFocus, kValue, kAny };
  Subject subject;
  std::string predicate;
};

// From shapes to the algebra. Each object serves for one query.
class Translator {
 public:
  Translator(const DataGraph& data, const Namer& namer, const Request& request, Catalog& catalog);

  // queries.cpp. All the columns are terms.
  // Absent if the catalogue shows that there can be no rows.
  std::optional<Translation> results(const Check& check, Focus focus);
  // The focus nodes that fail one of these constraints of the shape.
  std::optional<Translation> failing(const Shape& shape, const std::vector<const Constraint*>& constraints,
                                     Focus focus);
  // Each focus node with each node that the path leads to, or from.
  Translation linked(const Shape& shape, Focus focus, const Path* path, bool is_backward);
  // The data graph's triples, or those of one predicate.
  Translation triples(std::string_view predicate);
  std::vector<Reading> readings(const Shape& shape, const Constraint& constraint);

 private:
  // A solution of the pattern is a result. What is null stays unbound.
  struct Found {
    ExprPtr value = {};
    ExprPtr path = {};
    ExprPtr detail = {};
    std::vector<ExprPtr> others = {};
  };

  // queries.cpp
  Translation finish(Pattern pattern, std::vector<ExprPtr> outputs);

  // nodes.cpp
  ExprPtr variable(std::string_view name, Type type) { return sparql_.new_variable(name, std::move(type)); }
  std::vector<ExprPtr> join(Pattern& pattern, const QueryPtr& query);
  ExprPtr add_focus(Pattern& pattern, const Shape& shape, Focus focus);
  QueryPtr nodes_of(const Target& target);
  ExprPtr is_target(const Shape& shape, const ExprPtr& node);
  ExprPtr add_values(Pattern& pattern, const Shape& shape, const ExprPtr& focus);
  ExprPtr add_objects(Pattern& pattern, const std::string& predicate, const ExprPtr& node,
                      bool is_backward = false);
  std::vector<const Entry*> classes_with_rows(const std::string& cls);
  Pattern instance_steps(const std::vector<const Entry*>& classes, const ExprPtr& node);
  ExprPtr is_instance(const std::string& cls, const ExprPtr& node);
  ExprPtr is_one_of(const std::vector<std::string>& terms, const ExprPtr& node);

  // value_tests.cpp. These conditions are never null.
  ExprPtr is_bad(const Constraint& constraint, const ExprPtr& focus, const ExprPtr& value);
  ExprPtr is_good(const Constraint& constraint, const ExprPtr& focus, const ExprPtr& value);
  ExprPtr fails(const Shape& shape, const ExprPtr& node);
  ExprPtr fails_any(const Shape& shape, const std::vector<const Constraint*>& constraints,
                    const ExprPtr& focus);

  // constraints.cpp
  Found add_violation(Pattern& pattern, const Check& check, const ExprPtr& focus, bool is_for_many);
  Found add_count(Pattern& pattern, const Check& check, const ExprPtr& focus, bool is_for_many);
  void add_counted_values(Pattern& pattern, const Check& check, const ExprPtr& focus);
  ExprPtr add_grouped_count(Pattern& pattern, const Shape& shape, const ExprPtr& focus);
  Found add_repeated_language(Pattern& pattern, const Shape& shape, const ExprPtr& focus);
  Found add_embedded(Pattern& pattern, const Check& check, const ExprPtr& focus);
  QueryPtr embedded(const Shape& shape, const EmbeddedQuery& query, const ExprPtr& focus,
                    const ExprPtr& value);

  const DataGraph& data_;
  const Namer& namer_;
  Request request_;
  Schema schema_;
  from_sparql::Prologue prologue_;
  from_sparql::Names names_;
  from_sparql::Translator sparql_;
};

std::vector<const Constraint*> all_constraints(const Shape& shape);

// value_tests.cpp. They fold what is constant.
bool is_constant(const ExprPtr& condition, bool value);
ExprPtr is_not_true(const ExprPtr& condition);
ExprPtr any_of(std::vector<ExprPtr> conditions);
ExprPtr all_of(std::vector<ExprPtr> conditions);
ExprPtr has_solution(Pattern pattern);
ExprPtr are_in_order(const ExprPtr& left, const char* symbol, const ExprPtr& right);
inline ExprPtr constant(const std::string& term) { return make_constant(decode(term)); }

}  // namespace rqlstore::planner::shacl
