#pragma once

#include <map>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <vector>

#include "planner/schema.h"
#include "planner/sparql/triples.h"

// From SPARQL's syntax to the algebra.
//
// SPARQL evaluates a pattern from the inside out, and a name may be unbound. In the algebra a variable is
// bound once and keeps its value. So a name maps to a new variable whenever its value may change, a join
// shares a variable only where the name is surely bound, and nested groups can then be one flat pattern.
namespace rqlstore::planner::from_sparql {

struct Binding {
  ExprPtr expr;  // a leaf
  bool is_certain = true;
  int offset = 0;  // of its first mention, which orders the columns of SELECT *
  // The number of the active graph of which the value is known to be a subject or an object, or 0.
  size_t node_of = 0;
};
using Bindings = std::map<std::string, Binding>;

// A graph pattern, as far as it has been read.
struct Solutions {
  Pattern pattern = {};
  Bindings bindings = {};
  // What these will be joined with. Sharing its variables drops only solutions that the join would drop.
  const Solutions* partner = nullptr;
  // False on the right of OPTIONAL and MINUS, where the partner's own partner does not count.
  bool is_inner_join = true;
  // A random term for each solution, while no join has copied them.
  ExprPtr seed = {};
};

// The rows of a SELECT, with a binding for each column.
struct Projection {
  QueryPtr query;
  std::vector<Binding> columns;
};

class Translator {
 public:
  // `tree` is where the request's parameters are mentioned.
  Translator(const Request& request, Schema& schema, Names& names, const sparql::Tree* tree = nullptr);

  // forms.cpp
  Translation translate_query(const Node& query);
  // Rows (subject, predicate, object, graph, inserts), where a null graph is the unnamed one.
  Translation translate_modify(const Node& modify);

  // embedding.cpp: for SHACL, which has paths and queries among steps of its own.
  // From now on, patterns match the asserted triples of these graphs.
  void read_asserted(const Graphs& graphs);
  // `start` must be bound. Returns the other end, which is the path's start if it is taken backwards.
  ExprPtr follow(Pattern& pattern, const Node& path, const ExprPtr& start, bool is_backward = false);
  // The rows of a SELECT or an ASK in which these names stand for these leaves throughout.
  QueryPtr prebound(const Node& query, const std::map<std::string, ExprPtr>& values);

  // solutions.cpp
  ExprPtr new_variable(std::string_view name, Type type);

 private:
  struct Dataset {
    Graphs default_graph;
    // Absent for all the store's.
    std::optional<std::vector<ExprPtr>> named_graphs;
  };
  // What surrounds a pattern.
  struct Context {
    Graphs graphs;
    size_t graph_number = 1;
    // The parameters, and within EXISTS the solution being tested.
    const Bindings* substituted = nullptr;
    // Within LATERAL, that of the solution, so that nothing random is computed once for all of them.
    ExprPtr seed = {};
  };
  // One end of a path. A path of no steps joins a variable to itself only if it is a node of the graph.
  struct End {
    ExprPtr expr;
    bool is_anchor;
  };
  struct PathType {
    Type subject;
    Type object;
    bool may_be_empty;
  };
  // Whether a value equals some member of an array, and whether its comparison with some member is an error.
  struct Membership {
    ExprPtr is_found;
    ExprPtr fails;
  };
  struct Grouping;
  struct Search;
  // What a condition's reader tells apart. A filter treats an error as false.
  enum class Wants : uint8_t { kTruth, kThreeValues };

  // forms.cpp
  void set_dataset(const Node* clauses, const Node* with);
  QueryPtr construct(const Node& query);
  QueryPtr describe(const Node& query);
  QueryPtr instantiate(Solutions solutions, const std::vector<TriplePattern>& triples, size_t deletions,
                       const Node* with, bool is_update);
  ExprPtr fill(const Slot& slot, const Solutions& solutions);

  // solutions.cpp
  ExprPtr constant(const std::string& encoded);
  std::optional<Binding> find(const Solutions& solutions, const std::string& name) const;
  void warn_if_unbound(const Solutions& solutions, const Node& variable);
  const Binding* shared(const Solutions& solutions, const std::string& name) const;
  ExprPtr operand(Solutions& solutions, const Slot& slot, const Type& type, bool is_node);
  Binding merge(const Binding& left, const Binding& right, Pattern& pattern);
  void bind(Solutions& solutions, const std::string& name, Binding binding);
  void join(Solutions& left, Solutions right);
  void join(Solutions& solutions, const Projection& projection);
  ExprPtr extend(Pattern& pattern, std::string_view name, const ExprPtr& value);
  void add_seed(Solutions& solutions);
  ExprPtr add_column(Solutions& solutions, const std::string& name, const ExprPtr& value);

  // parameters.cpp
  Solutions matches(const Node* where);
  // An array that only lists of IN mention stands for all its members at once.
  void find_whole_lists(const sparql::Tree& tree);
  ExprPtr whole_list(const Node& node) const;
  Membership membership(const ExprPtr& sought, const ExprPtr& list);
  ExprPtr row_count(const Node* amount);

  // service.cpp
  ExprPtr ask_service(Solutions& solutions, const Node& service);

  void add_early_filters(Solutions& solutions, const Node& group);
  void add_service(Solutions& solutions, const Node& service);
  ExprPtr service_text(const Node& pattern);

  // special_predicates.cpp
  bool add_direct_link(Pattern& pattern, const ExprPtr& subject, const Expr& predicate,
                       const ExprPtr& object);
  void add_list_member(Solutions& solutions, const TriplePattern& triple);
  void add_members(Pattern& pattern, const ExprPtr& list, ExprPtr position, const ExprPtr& member);
  void warn_if_foreign(const Expr& predicate);
  void warn_if_misspelled(Hierarchy hierarchy, const std::string& uri);

  // word_search.cpp
  void add_search(Solutions& solutions, const TriplePattern& triple);
  Search read_search(const Node& object, const Solutions& solutions);
  QueryPtr search_hits(const Search& search, bool is_scored);

  // patterns.cpp
  Solutions group(const Node& group, const Solutions* partner = nullptr, bool is_inner_join = true);
  void add_elements(Solutions& solutions, const Node& group);
  void add_filters(Solutions& solutions, const Node& group);
  void add_optional(Solutions& solutions, const Node& group);

  void add_lateral(Solutions& solutions, const Node& group);
  void add_minus(Solutions& solutions, const Node& group);
  void add_union(Solutions& solutions, const Node& alternatives);
  void add_graph(Solutions& solutions, const Node& graph);
  void add_values(Solutions& solutions, const Node& values);
  void add_alias(Solutions& solutions, const Node& alias, const ExprPtr& value);

  // paths.cpp
  void add_triples(Solutions& solutions, const std::vector<TriplePattern>& triples, size_t block);
  void add_path(Solutions& solutions, const TriplePattern& triple);
  void add_path(Pattern& pattern, const Node& path, const End& subject, const End& object);
  void add_negated(Pattern& pattern, const Node& path, const ExprPtr& subject, const ExprPtr& object);
  void add_link(Pattern& pattern, const ExprPtr& subject, const ExprPtr& predicate, const ExprPtr& object);
  ExprPtr entry_or_constant(Hierarchy hierarchy, const std::string& encoded);
  Type object_type(const ExprPtr& predicate);
  PathType type_of(const Node& path);

  // select.cpp
  Projection select(const Node& query, const Node* projection);
  Projection subselect(const Node& query);
  Solutions solutions_of(const Node& query, const Node* projection);
  QueryPtr ordered(const Node& query, Solutions solutions, const std::vector<ExprPtr>& outputs,
                   const std::vector<Field>& fields);

  // aggregates.cpp
  void aggregate(Solutions& solutions, const Node& query, const Node* projection);
  ExprPtr aggregate_value(const Node& call, const Solutions& input, Grouping& grouping);

  // expressions.cpp
  void prepare(Solutions& solutions, const Node& expression);
  ExprPtr value(const Node& node, const Solutions& solutions);
  ExprPtr call(const Node& node, const Solutions& solutions);
  ExprPtr iri_call(const Node& node, const Solutions& solutions);
  std::vector<ExprPtr> values(const Node& parent, const Solutions& solutions);

  // conditions.cpp
  ExprPtr condition(const Node& node, const Solutions& solutions, Wants wants);
  Solutions for_each_solution(const Node& group, const Solutions& solutions);
  ExprPtr exists(const Node& group, const Solutions& solutions);
  ExprPtr comparison(const std::string& symbol, const ExprPtr& left, const ExprPtr& right, Wants wants);
  ExprPtr identity(const ExprPtr& left, const ExprPtr& right, bool is_same, Wants wants);

  const Request& request_;
  Schema& schema_;
  Names& names_;
  bool shows_hierarchy_;
  bool names_durations_ = request_.query.find("uration") != std::string_view::npos;
  Bindings parameters_;
  // Parameters that are arrays, which only the outermost pattern binds.
  std::vector<ExprPtr> lists_;
  // Those of them that no pattern mentions, which SELECT * leaves out.
  std::set<std::string> unmentioned_;
  std::map<std::string, ExprPtr> whole_lists_;
  // The answers of the services that have been asked before their OPTIONAL.
  std::map<const Node*, ExprPtr> answers_;
  Dataset dataset_;
  Context context_;
  // The block of triples in which each blank node label is used.
  std::map<std::string, size_t> blank_blocks_;
  Variable variables_ = 0;
  size_t blocks_ = 0;
  size_t graphs_ = 1;
  size_t added_columns_ = 0;
};

// calls.cpp
// A call of one of types/sparql/functions.h's.
ExprPtr builtin(std::string_view name, std::vector<ExprPtr> arguments);
// The same for an operator, which may be one on dates and durations.
ExprPtr operation(const std::string& symbol, std::vector<ExprPtr> operands, bool names_durations);
ExprPtr unbound(bool as_resource = false);
ExprPtr concatenation(std::span<const ExprPtr> parts);
ExprPtr negation(ExprPtr condition);
ExprPtr coalesce(std::vector<ExprPtr> values);
ExprPtr conditional(ExprPtr condition, ExprPtr then, ExprPtr otherwise);
// The type of a value that is one of these, of which those that are never bound do not count.
Type type_of_any(const std::vector<ExprPtr>& values);

// xpath.cpp
// Null unless the IRI is that of a function in fn: or math: that we have.
ExprPtr xpath_call(std::string_view iri, std::vector<ExprPtr> arguments);

// expressions.cpp
// Whether it is a call that gives each solution a value of its own.
bool is_seeded(const Node& node);

// solutions.cpp
// A name for the value of a node, which no query can write.
std::string hidden_name(const Node& node);
Slot variable_slot(const Node& variable);
// Of the variables that a query can name, in the order of their first mention.
std::vector<std::string> visible_names(const Bindings& bindings);

}  // namespace rqlstore::planner::from_sparql
