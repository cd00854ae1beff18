#pragma once

#include <optional>
#include <set>
#include <string>
#include <unordered_map>
#include <vector>

#include "planner/federation/fragment.h"
#include "planner/schema.h"
#include "planner/sql/block.h"
#include "planner/triple_scan.h"

namespace rqlstore::planner::sql {

// Writes the SQL for one query that rewrite/ has prepared. Every method that returns a condition returns one
// that may stand as an operand of AND, and no value that is not simple is written twice, so the SQL grows in
// step with the query.
class Generator {
 public:
  Generator(Schema& schema, const Request& request)
      : schema_(schema), request_(request), dialect_(schema.catalog()), rewrites_(request.rewrites) {}

  Translation statement(const Query& query);

 private:
  using Operands = std::vector<ExprPtr>;
  // What the reader of some rows does with them.
  enum class Use : uint8_t { kSet, kBag, kShown };
  struct Rows {
    Block block;
    std::vector<Value> values;
  };
  struct Table {
    std::string sql;
    std::string alias;
    std::vector<Value> values;
  };
  struct Binding {
    Value value;
    ExprPtr variable;
  };
  struct Reach;

  // generate.cpp
  std::string new_alias(std::string_view name);
  void check_size(const std::string& sql);
  std::vector<std::string> shown_columns(const Query& query, const Rows& rows,
                                         const std::vector<ColumnType>& types);

  // queries.cpp
  Rows rows_of(const Query& query, Use use);
  Rows rows_of(const Select& select, Use use);
  Table table_of(const Query& query, Use use);
  Table table_of(const Group& group, const Query& query);
  Table table_of(const SetOperation& operation, const Query& query);
  Table table_of(const Values& values, const Query& query);
  std::vector<Exports> align(std::vector<std::vector<Value>>& rows, const Query& query, Table& table);
  void remove_repeats(Block& block, Use use);
  std::vector<std::string> sort_keys(const Select& select);
  std::string row_count(const ExprPtr& amount, bool is_limit);

  // aggregates.cpp
  Value aggregate(const Aggregate& aggregate, const std::vector<Value>& inputs);
  Value aggregate_terms(const Aggregate& aggregate, const Value& input);

  // patterns.cpp
  Block block_of(const Pattern& pattern);
  void release(const Block& block);
  bool is_bound(const ExprPtr& operand) const;
  void unify(Block& block, const ExprPtr& operand, const Value& value);
  ExprPtr temporary(Type type = {});
  void add(Block& block, const step::Subquery& subquery, const Operands& operands);
  [[noreturn]] static void add(Block& block, const step::Either& either, const Operands& operands);
  void add(Block& block, const step::Extend& extend, const Operands& operands);
  Value each_member(Block& block, const ExprPtr& list);
  void add(Block& block, const step::Optional& optional, const Operands& operands);
  void add(Block& block, const step::Filter& filter, const Operands& operands);

  // data_steps.cpp
  void add(Block& block, const step::Instance& instance, const Operands& operands);
  void add(Block& block, const step::Triple& triple, const Operands& operands);
  void add(Block& block, const step::Statement& statement, const Operands& operands);
  void add(Block& block, const step::Described& described, const Operands& operands);
  void add_named_instance(Block& block, const Entry& cls, const step::Instance& instance,
                          const ExprPtr& resource);
  void add_named_triple(Block& block, const Entry& property, const step::Triple& triple,
                        const Operands& operands);
  void add_types(Block& block, const Entry& type, const step::Triple& triple, const Operands& operands);
  void add_nothing(Block& block, const Operands& operands);
  std::string is_below(Hierarchy hierarchy, const std::string& lower, const std::string& upper);

  // scans.cpp
  void add(Block& block, const step::Graph& graph, const Operands& operands);
  std::string scan(Block& block, const Entry& entry, bool direct, const Graphs& wanted = {});
  std::string scan_triples(Block& block, TripleScan what, const Graphs& graphs, const ExprPtr& subject,
                           const ExprPtr& object);
  std::string all_tables(Block& block, TripleScan what, const ExprPtr& subject);
  std::string rows_about(Block& block, const std::string& id);
  void restrict_to(Block& block, const std::string& alias, const Graphs& graphs);
  bool binds_graph(const Graphs& graphs) const;

  // remote_steps.cpp
  void add(Block& block, const step::Remote& remote, const Operands& operands);
  std::string fragment_table(const Fragment& fragment, bool is_read_once);
  std::string answers_to(const Fragment& fragment);
  std::string values_to_send(const Fragment::Binding& binding);
  std::string rows_among(Block& block, const Query& statements, const std::string& id);

  // schema_steps.cpp
  void add(Block& block, const step::Listed& listed, const Operands& operands);
  void add(Block& block, const step::Below& below, const Operands& operands);
  void add(Block& block, const step::Signature& signature, const Operands& operands);
  void add(Block& block, const step::Fits& fits, const Operands& operands);
  std::string catalogue(Hierarchy hierarchy) const;
  std::string catalogue_row(Block& block, Hierarchy hierarchy, const ExprPtr& operand);
  void unify_with_element(Block& block, const ExprPtr& operand, const std::string& array,
                          std::string_view name);
  std::string is_named(const std::string& row) const;
  std::string are_apart(const std::string& lower, const std::string& upper);
  std::string has_no_ancestor(Hierarchy hierarchy, const std::string& row);
  std::string has_no_descendant(Hierarchy hierarchy, const std::string& row, bool is_one_row);
  std::string is_known_property(const std::string& row);
  std::string ids_of_classes(std::initializer_list<std::string_view> uris);
  ExprPtr constant_of(const ExprPtr& operand);

  // recursive_steps.cpp
  void add(Block& block, const step::Closure& closure, const Operands& operands);
  void add(Block& block, const step::Member& member, const Operands& operands);
  void add_within_links(Block& block, Hierarchy hierarchy, const Operands& operands);
  void add(Block& block, const step::Walk& walk, const Operands& operands);
  Reach reach(const step::Walk& walk, const ExprPtr& start, const ExprPtr& end);
  Rows hop(const step::Walk& walk, const std::optional<Value>& from);
  Rows node_rows(const step::Walk& walk, const Pattern& nodes, const std::optional<Value>& node);
  Table united(std::vector<Rows>& branches, std::string_view keyword);
  Value join_reach(Block& block, Reach& reach);

  // expressions.cpp
  Value evaluate(const ExprPtr& expr);
  Value evaluate_function(const Expr& expr);
  Value evaluate_subquery(const Expr& expr);
  Value evaluate_builtin(const Expr& expr);
  Value evaluate_choice(const Expr& expr);
  Value constant(const ExprPtr& expr);
  Value parameter(const ExprPtr& expr);
  std::string service_terms(const Expr& tuple);
  Value service_call(const Expr& expr);
  Value sql_call(const Expr& expr);
  std::string json_tuple(const std::vector<std::string>& members) const;
  std::string collect(const Query& query);
  ColumnType type_in_json(const Type& type) const;

  // conditions.cpp
  std::string condition(const ExprPtr& expr);
  std::string connective(const Expr& expr);
  std::string exists(const Block& block);
  std::string same_term(const Value& left, const Value& right, bool is_filter);
  std::string different_term(const Value& left, const Value& right);
  std::string compare(const Expr& expr);

  std::string like(const Expr& expr);
  // index_tests.cpp
  std::string key_range(const Expr& expr);
  std::string outer_key(const Expr& expr);
  std::string same_key(const Expr& expr);
  std::string has_prefix(const std::string& literal, const std::string& pattern) const;
  std::string has_words(const Expr& expr);
  std::string caseless(const Expr& expr);
  std::string with_key_test(std::string exact, const Value& left, std::string_view symbol, const Value& right,
                            uint32_t domains);

  Schema& schema_;
  const Request& request_;
  Dialect dialect_;
  std::unordered_map<Variable, Binding> bindings_;
  uint32_t rewrites_;
  std::vector<Translation::Parameter> parameters_;
  size_t aliases_ = 0;
  size_t evaluations_ = 0;
  // Counts down, away from the front end's numbers.
  Variable next_temporary_ = UINT32_MAX;
  bool exact_json_ = false;
  bool skips_named_graphs_ = false;
  std::set<std::string> columns_with_word_index_;
  // The members of the WITH clause, and their names.
  std::vector<std::string> fragment_definitions_;
  std::map<const Fragment*, std::string> fragment_names_;
};

}  // namespace rqlstore::planner::sql
