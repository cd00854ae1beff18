#pragma once

#include <unordered_map>

#include "export/names.h"
#include "loader/read/reader.h"
#include "planner/shacl/dependencies.h"
#include "planner/shacl/messages.h"
#include "query/translations.h"

namespace rqlstore::shacl {

using planner::shacl::Check;
using planner::shacl::Constraint;
using planner::shacl::Dependencies;
using planner::shacl::Focus;
using planner::shacl::Result;
using planner::shacl::Shape;
// Terms in their stored form.
using Nodes = std::vector<std::string>;

// A graph's name, which is empty for the unnamed one.
using GraphName = std::string;

// Shapes and the queries that check them, for one version of a store's catalogue. It reads in the active
// snapshot.
class Plan {
 public:
  using Translate = std::function<std::optional<planner::Translation>(planner::shacl::Translator&)>;

  // Without `data`, that is all the other graphs.
  Plan(const store::Store& store, const GraphName& shapes, const std::optional<GraphName>& data);
  // The shapes are a document's, and the data is by default all the graphs.
  Plan(const store::Store& store, const read::Source& document, const std::optional<GraphName>& data);
  Plan(const Plan&) = delete;
  Plan& operator=(const Plan&) = delete;

  const std::deque<Shape>& shapes() const { return shapes_->all(); }
  const Dependencies& dependencies() const { return *dependencies_; }
  const std::vector<Check>& checks_of(const Shape& shape) const { return checks_[shape.number]; }
  const planner::shacl::Namer& namer() const { return namer_; }
  const std::map<std::string, std::string>& namespaces() const { return namespaces_; }

  // Nothing conforms more readily than to the wrong graph, or to a misspelled constraint.
  void warn_of_idle_shapes() const;

  // Runs the query that `translate` gives, which is asked once for each key. `nodes` are for a Focus that is
  // a list.
  void run(const store::Store& store, std::string key, Focus focus, const Nodes& nodes,
           const Translate& translate,
           const std::function<void(const pg::Row&, const planner::Translation&)>& on_row);

  // Those that fail one of the constraints.
  Nodes failing(const store::Store& store, const Shape& shape,
                const std::vector<const Constraint*>& constraints, Focus focus, const Nodes& nodes);
  // Each focus node with each that the path leads to, or from.
  void follow(const store::Store& store, const Shape& shape, Focus focus, const Nodes& nodes,
              const planner::shacl::Path* path, bool is_backward,
              const std::function<void(std::string_view, std::string_view)>& on_pair);

 private:
  void for_each_triple(const store::Store& store, const planner::Graphs& graphs, std::string_view predicate,
                       const pg::RowHandler& on_row);
  void compile(const store::Store& store, const planner::shacl::ShapesGraph& graph);
  std::string name(const std::string& term);

  std::map<std::string, std::string> namespaces_;
  std::optional<exporting::Prefixes> prefixes_;
  planner::shacl::Namer namer_ = [this](const std::string& term) { return name(term); };
  planner::shacl::DataGraph data_;
  std::unique_ptr<planner::shacl::Shapes> shapes_;
  std::unique_ptr<Dependencies> dependencies_;
  std::vector<std::string> unknown_terms_;
  std::vector<std::vector<Check>> checks_;
  // Null for one that can have no rows.
  std::unordered_map<std::string, query::TranslationPtr> translations_;
};

// Throws unless the store has it.
void require_graph(const store::Store& store, const GraphName& name);

}  // namespace rqlstore::shacl
